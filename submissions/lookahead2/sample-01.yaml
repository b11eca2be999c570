name: Sample Student 1
1a: |
  FIRST_2(Rules) = { id :, ε }
  FIRST_2(Rule) = { id : }
  FIRST_2(Body) = { id id, id, ε }
  FOLLOW_2(Rules) = { $ }
  FOLLOW_2(Rule) = { id :, $ }
  FOLLOW_2(Body) = { id :, $ }
1b: |
  |       | id id          | id :               | id $           | $         |
  |-------|----------------|--------------------|----------------|-----------|
  | Rules |                | Rules -> Rule Rules |                | Rules -> ε |
  | Rule  |                | Rule -> id : Body   |                |           |
  | Body  | Body -> id Body | Body -> ε           | Body -> id Body | Body -> ε  |
1c: |
  answer: no
  prefix: id :
  lookahead: id
1d: |
  | State | id id | id : | id $ | : id | : $ | $   | Rules | Rule | Body |
  |-------|-------|------|------|------|-----|-----|-------|------|------|
  | 0     |       | s3   |      |      |     | r2  | 1     | 2    |      |
  | 1     |       |      |      |      |     | acc |       |      |      |
  | 2     |       | s3   |      |      |     | r2  | 4     | 2    |      |
  | 3     |       |      |      | s5   | s5  |     |       |      |      |
  | 4     |       |      |      |      |     | r1  |       |      |      |
  | 5     | s7    | r5   | s7   |      |     | r5  |       |      | 6    |
  | 6     |       | r3   |      |      |     | r3  |       |      |      |
  | 7     | s7    | r5   | s7   |      |     | r5  |       |      | 8    |
  | 8     |       | r4   |      |      |     | r4  |       |      |      |
2a: |
  answer: no
  nonterminal: Unit
  lookahead: k n
2b: |
  answer: yes
