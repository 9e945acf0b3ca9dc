// The alternating bit protocol, with channels
// The link may lose a message, so the sender repeats it on a timeout.
chan data = [1] of { bit, byte };
chan acks = [1] of { bit };
byte delivered;

active proctype Sender() {
  bit tag;
  byte next = 1;
  do
  :: next > 2 -> break
  :: else ->
     data ! tag, next;
     if
     :: acks ? eval(tag) -> tag = !tag; next++
     :: timeout
     fi
  od
}

active proctype Receiver() {
  bit tag, expected;
  byte value;
end:
  do
  :: data ? _, _ -> printf("lost\n")
  :: data ? tag, value ->
     if
     :: tag == expected ->
        assert(value == delivered + 1);
        delivered = value;
        expected = !expected
     :: else
     fi;
     if
     :: acks ! tag
     :: printf("ack lost\n")
     fi
  od
}

// Both values arrive, however often the link fails.
ltl arrives { <> (delivered == 2) }
// They always still can.
// Unfold checks: AG EF (delivered == 2)
