// Producer and consumer
// The items pass through a buffer with two places.
chan buffer = [2] of { byte };
byte made, used;

active proctype Producer() {
  do
  :: made < 3 -> made++; buffer ! made
  :: else -> break
  od
}

active proctype Consumer() {
  byte item;
end:
  do
  :: buffer ? item ->
     assert(item == used + 1);
     used = item;
     printf("used %d\n", item)
  od
}

// The producer is never more than two ahead.
ltl close { [] (made - used <= 2) }
// Every item is used in the end.
ltl done { <> (used == 3) }
