name: Sample Student 4
1: |
  FIRST(T) = { int, [ }
  FIRST(B) = { int, [ }
  FOLLOW(T) = { ], $ }
  FOLLOW(B) = { to, ], $ }
2: |
  I0:
    T' -> . T
    T -> . B to T
    T -> . B
    B -> . int
    B -> . [ T ]
    on int goto I3
    on [ goto I4
    on T goto I1
    on B goto I2
  I1:
    T' -> T .
  I2:
    T -> B . to T
    T -> B .
    on to goto I5
  I3:
    B -> int .
  I4:
    B -> [ . T ]
    T -> . B to T
    T -> . B
    B -> . int
    B -> . [ T ]
    on int goto I3
    on [ goto I4
    on T goto I6
    on B goto I2
  I5:
    T -> B to . T
    T -> . B to T
    T -> . B
    B -> . int
    B -> . [ T ]
    on int goto I3
    on [ goto I4
    on T goto I7
    on B goto I2
  I6:
    B -> [ T . ]
    on ] goto I8
  I7:
    T -> B to T .
  I8:
    B -> [ T ] .
3: |
  answer: no
  state: 2
  lookahead: to
4: |
  | State | to    | int | [  | ]  | $   | T | B |
  |-------|-------|-----|----|----|-----|---|---|
  | 0     |       | s3  | s4 |    |     | 1 | 2 |
  | 1     |       |     |    |    | acc |   |   |
  | 2     | s5/r2 | r2  | r2 | r2 | r2  |   |   |
  | 3     | r3    | r3  | r3 | r3 | r3  |   |   |
  | 4     |       | s3  | s4 |    |     | 6 | 2 |
  | 5     |       | s3  | s4 |    |     | 7 | 2 |
  | 6     |       |     |    | s8 |     |   |   |
  | 7     | r1    | r1  | r1 | r1 | r1  |   |   |
  | 8     | r4    | r4  | r4 | r4 | r4  |   |   |
5: |
  answer: no
  state: 2
  lookahead: to
