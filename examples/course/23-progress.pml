// 23. Starvation
// Weak fairness is assumed here: a process that can always move
// does move. But one that waits for a lock can move only while the
// lock is free. See what that means, and then let the two take
// turns: a process takes the lock only if it was not the last to
// have it.

bool locked;
byte last = 1;

active [2] proctype P() {
  do
  :: atomic { !locked -> locked = true };
inside:
     last = _pid;
     locked = false
  od
}

// Unfold assumes weak fairness

// Decide: Is the lock taken again and again?
ltl { [] <> locked }
// Decide: Does P[0] get in again and again?
ltl { [] <> P[0]@inside }
// Write: The two are never inside together.
ltl { [] !(P[0]@inside && P[1]@inside) }
// Make true: Both get in again and again.
ltl { [] <> P[0]@inside && [] <> P[1]@inside }
// Make true: They are never inside together.
ltl { [] !(P[0]@inside && P[1]@inside) }
