name: Sample Student 5
1: |
  FIRST(T) = { int, [ }
  FIRST(B) = { int, [ }
  FOLLOW(T) = { to, ], $ }
  FOLLOW(B) = { to, ], $ }
2: |
  I0:
    T' -> . T
    T -> . B to T
    T -> . B
    B -> . int
    B -> . [ T ]
    on int goto I1
    on [ goto I2
    on T goto I3
    on B goto I4
  I3:
    T' -> T .
  I4:
    T -> B . to T
    T -> B .
    on to goto I6
  I1:
    B -> int .
  I2:
    B -> [ . T ]
    T -> . B to T
    T -> . B
    B -> . int
    B -> . [ T ]
    on int goto I1
    on [ goto I2
    on T goto I3
    on B goto I4
  I6:
    T -> B to . T
    T -> . B to T
    T -> . B
    B -> . int
    on int goto I1
    on T goto I7
    on B goto I4
  I5:
    B -> [ T . ]
    on ] goto I8
  I7:
    T -> B to T .
  I8:
    B -> [ T ] .
3: |
  answer: no
  prefix: int
  lookahead: to
4: |
  | State | to | int | [  | ]  | $   | T | B |
  |-------|----|-----|----|----|-----|---|---|
  | 0     |    | s1  | s2 |    |     | 3 | 4 |
  | 1     | r3 |     |    | r3 | r3  |   |   |
  | 2     |    | s1  | s2 |    |     | 5 | 4 |
  | 3     |    |     |    |    | acc |   |   |
  | 4     | s6 |     |    | r2 | r2  |   |   |
  | 5     |    |     |    | s8 |     |   |   |
  | 6     |    | s1  |    |    |     | 7 | 4 |
  | 7     |    |     |    | r2 | r1  |   |   |
  | 8     | r4 |     |    | r4 | r4  |   |   |
5: yes
