// Leader election in a ring
// Chang and Roberts: a node passes on any number above its own.
#define N 3

mtype = { vote, won };
chan ring[N] = [N] of { mtype, byte };
byte leaders, leader;

proctype Node(chan in, out; byte own) {
  byte seen;
  out ! vote, own;
  do
  :: in ? vote, seen ->
     if
     :: seen > own -> out ! vote, seen
     :: seen == own -> leaders++; leader = own; out ! won, own
     :: else
     fi
  :: in ? won, seen ->
     if
     :: seen != own -> out ! won, seen
     :: else
     fi;
     break
  od
}

init {
  atomic {
    run Node(ring[0], ring[1], 2);
    run Node(ring[1], ring[2], 3);
    run Node(ring[2], ring[0], 1)
  }
}

// Nobody is ever elected. The counterexample is an election: see Chart.
ltl nobody { [] (leaders == 0) }
// In the end there is one leader, and it has the highest number.
ltl elected { <> [] (leaders == 1 && leader == 3) }
