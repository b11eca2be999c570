name: Sample Student 3
1a: |
  NULLABLE(Call) = no
  NULLABLE(Args) = yes
  NULLABLE(More) = yes
  NULLABLE(Arg) = no
  NULLABLE(Sign) = yes
  FIRST(Call) = { id }
  FIRST(Args) = { id, num, -, ε }
  FIRST(More) = { ',', ε }
  FIRST(Arg) = { id, num, - }
  FIRST(Sign) = { -, ε }
  FOLLOW(Call) = { ), ',', $ }
  FOLLOW(Args) = { ) }
  FOLLOW(More) = { ) }
  FOLLOW(Arg) = { ',', ε }
  FOLLOW(Sign) = { num }
1b: |
  |      | id                 | ( | )        | ','                 | num             | -               | $ |
  |------|--------------------|---|----------|---------------------|-----------------|-----------------|---|
  | Call | Call -> id ( Args ) |   |          |                     |                 |                 |   |
  | Args | Args -> Arg More    |   |           |                     | Args -> Arg More | Args -> Arg More |   |
  | More |                    |   |           | More -> ',' Arg More |                 |                 |   |
  | Arg  | Arg -> Call         |   |          |                     | Arg -> Sign num  | Arg -> Sign num  |   |
  | Sign |                    |   |          |                     |                  | Sign -> -        |   |
1c: yes
2a: |
  PREDICT(Fields -> Field ; Fields) = { id, int }
  PREDICT(Fields -> ε) = { $ }
  PREDICT(Field -> Name Type) = { id, int }
  PREDICT(Name -> id :) = { id }
  PREDICT(Name -> ε) = { id, int }
  PREDICT(Type -> int) = { int }
  PREDICT(Type -> id) = { id }
2b: no
3: The parser would loop for ever.
