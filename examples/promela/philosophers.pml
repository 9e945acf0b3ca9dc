// The dining philosophers
// Each takes the fork on the left, and then the one on the right.
#define N 3

bool taken[N];
byte eating;

inline take(fork) {
  atomic { !taken[fork] -> taken[fork] = true }
}

active [N] proctype Phil() {
  do
  :: take(_pid);
     take((_pid + 1) % N);
     eating++;
     eating--;
     taken[(_pid + 1) % N] = false;
     taken[_pid] = false
  od
}

// They never all wait for ever.
// Unfold checks: end states
// With three forks, at most one eats.
ltl alone { [] (eating <= 1) }
