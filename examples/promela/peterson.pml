// Peterson's algorithm, as processes
// Each process raises its flag, gives the turn away, and waits.
bool flag[2];
byte turn, inside;

active [2] proctype P() {
  do
  :: flag[_pid] = true;
     turn = 1 - _pid;
wait:
     !flag[1 - _pid] || turn == _pid;
     inside++;
critical:
     assert(inside == 1);
     inside--;
     flag[_pid] = false
  od
}

// P[0] gets in again and again. Try it with weak fairness.
ltl returns { [] <> P[0]@critical }
// Once it waits, it gets in.
ltl served { [] (P[0]@wait -> <> P[0]@critical) }
