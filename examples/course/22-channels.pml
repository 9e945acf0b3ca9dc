// 22. Channels and deadlock
// A channel without places is a rendezvous: a send waits until
// another process receives. “End states” fails if a run stops while
// a process still waits. See why it does here, and then mend the
// model so that both greetings arrive.

chan left = [0] of { byte };
chan right = [0] of { byte };
byte ann, bob;

active proctype Ann() {
  printf("Ann is ready\n");
  right ! 1; left ? ann
}

active proctype Bob() {
  left ! 2; right ? bob
}

// Decide: Does Ann ever get her greeting?
// Unfold checks: EF (ann == 2)
// Refute: Find the run that ends in a deadlock.
// Unfold checks: end states
// Make true: No run stops while a process waits.
// Unfold checks: end states
// Make true: Both greetings arrive.
ltl { <> (ann == 2 && bob == 1) }
