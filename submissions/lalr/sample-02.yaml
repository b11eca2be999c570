name: Sample Student 2
1a: |
  answer: no
  prefix: id
  lookahead: $
1b: |
  | State | :  | jump | id | $     | S | Label | Var |
  |-------|----|------|----|-------|---|-------|-----|
  | 0     |    | s3   | s5 |       | 1 | 2     | 4   |
  | 1     |    |      |    | acc   |   |       |     |
  | 2     | s6 |      |    |       |   |       |     |
  | 3     |    |      | s8 |       |   | 7     |     |
  | 4     |    |      |    | r3    |   |       |     |
  | 5     | r4 |      |    | r4/r5 |   |       |     |
  | 6     |    |      |    | r1    |   |       |     |
  | 7     |    |      |    | r2    |   |       |     |
  | 8     | r4 |      |    | r4    |   |       |     |
1c: |
  answer: no
  prefix: id
  lookahead: $
2a: |
  I0:
    [S' -> . S, $]
    [S -> . ( Low ), $]
    [S -> . ( Open ], $]
    [S -> . [ Open ), $]
    [S -> . [ Low ], $]
    on ( goto I2
    on [ goto I3
    on S goto I1
  I1:
    [S' -> S ., $]
  I2:
    [S -> ( . Low ), $]
    [S -> ( . Open ], $]
    [Low -> . n, )]
    [Open -> . n, ]]
    on n goto I6
    on Low goto I4
    on Open goto I5
  I3:
    [S -> [ . Open ), $]
    [S -> [ . Low ], $]
    [Open -> . n, )]
    [Low -> . n, ]]
    on n goto I9
    on Low goto I8
    on Open goto I7
  I4:
    [S -> ( Low . ), $]
    on ) goto I10
  I5:
    [S -> ( Open . ], $]
    on ] goto I11
  I6:
    [Low -> n ., )]
    [Open -> n ., ]]
  I7:
    [S -> [ Open . ), $]
    on ) goto I12
  I8:
    [S -> [ Low . ], $]
    on ] goto I13
  I9:
    [Low -> n ., ]]
    [Open -> n ., )]
  I10:
    [S -> ( Low ) ., $]
  I11:
    [S -> ( Open ] ., $]
  I12:
    [S -> [ Open ) ., $]
  I13:
    [S -> [ Low ] ., $]
2b: |
  | State | (  | )   | ]   | [  | n  | $   | S | Low | Open |
  |-------|----|-----|-----|----|----|-----|---|-----|------|
  | 0     | s2 |     |     | s3 |    |     | 1 |     |      |
  | 1     |    |     |     |    |    | acc |   |     |      |
  | 2     |    |     |     |    | s6 |     |   | 4   | 5    |
  | 3     |    |     |     |    | s9 |     |   | 8   | 7    |
  | 4     |    | s10 |     |    |    |     |   |     |      |
  | 5     |    |     | s11 |    |    |     |   |     |      |
  | 6     |    | r5  | r6  |    |    |     |   |     |      |
  | 7     |    | s12 |     |    |    |     |   |     |      |
  | 8     |    |     | s13 |    |    |     |   |     |      |
  | 9     |    | r6  | r5  |    |    |     |   |     |      |
  | 10    |    |     |     |    |    | r1  |   |     |      |
  | 11    |    |     |     |    |    | r2  |   |     |      |
  | 12    |    |     |     |    |    | r3  |   |     |      |
  | 13    |    |     |     |    |    | r4  |   |     |      |
2c: |
  answer: no
  prefix: ( Low
  lookahead: )
