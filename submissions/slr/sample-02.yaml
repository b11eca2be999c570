name: Sample Student 2
1: |
  FIRST(T) = { int, [ }
  FIRST(B) = { int, [ }
  FOLLOW(T) = { ], $ }
  FOLLOW(B) = { to, ], $ }
2: |
  I1:
    T' -> . T
    T -> . B to T
    T -> . B
    B -> . int
    B -> . [ T ]
    on int goto I2
    on [ goto I3
    on T goto I9
    on B goto I6
  I9:
    T' -> T .
  I6:
    T -> B . to T
    T -> B .
    on to goto I7
  I2:
    B -> int .
  I3:
    B -> [ . T ]
    T -> . B to T
    T -> . B
    B -> . int
    B -> . [ T ]
    on int goto I2
    on [ goto I3
    on T goto I4
    on B goto I6
  I7:
    T -> B to . T
    T -> . B to T
    T -> . B
    B -> . int
    B -> . [ T ]
    on int goto I2
    on [ goto I3
    on T goto I8
    on B goto I6
  I4:
    B -> [ T . ]
    on ] goto I5
  I8:
    T -> B to T .
  I5:
    B -> [ T ] .
3: |
  answer: no
  items: [T -> B . to T, T -> B .]
4: |
  | State | to | int | [  | ]  | $   | T | B |
  |-------|----|-----|----|----|-----|---|---|
  | 1     |    | s2  | s3 |    |     | 9 | 6 |
  | 2     | r3 |     |    | r3 | r3  |   |   |
  | 3     |    | s2  | s3 |    |     | 4 | 6 |
  | 4     |    |     |    | s5 |     |   |   |
  | 5     | r4 |     |    | r4 | r4  |   |   |
  | 6     | s7 |     |    | r2 | r2  |   |   |
  | 7     |    | s2  | s3 |    |     | 8 | 6 |
  | 8     |    |     |    | r1 | r1  |   |   |
  | 9     |    |     |    |    | acc |   |   |
5: yes
