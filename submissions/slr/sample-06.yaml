name: Sample Student 6
1: |
  FIRST(T) = { int, [ }
  FIRST(B) = { int, [ }
  FOLLOW(T) = { ] }
  FOLLOW(B) = { to, ] }
3: yes
4: |
  | State | int | [ | ] | to | $ | T | B |
  |---|---|---|---|---|---|---|---|
  | 0 | s1 | s2 | | | | 3 | |
  | 1 | | | r3 | r3 | | | |
  | 2 | s1 | | s4 | | | | |
  | 3 | | | | s0 | acc | | |
