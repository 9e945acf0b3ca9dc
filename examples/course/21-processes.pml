// 21. Processes take turns
// In Promela, processes run side by side, one statement at a time
// and in any order. Each of these two reads the counter, and then
// writes it back with 1 added. First see what can come of that.
// Then make the two statements one step, with atomic { … }.

byte n, done;

active [2] proctype Adder() {
  byte seen;
  seen = n; n = seen + 1;
  done++
}

// Decide: Do both processes always finish?
ltl { <> (done == 2) }
// Refute: Find a run on which both finish, and the counter is not 2.
ltl { [] (done == 2 -> n == 2) }
// Write: The counter never exceeds 2.
ltl { [] (n <= 2) }
// Make true: Both finish, and the counter then is 2 for ever.
ltl { <> [] (done == 2 && n == 2) }
// Make true: The counter can be 1 on the way.
// Unfold checks: EF (n == 1)
