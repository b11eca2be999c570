name: Sample Student 2
1a: |
  NULLABLE(Call) = no
  NULLABLE(Args) = yes
  NULLABLE(More) = yes
  NULLABLE(Arg) = no
  NULLABLE(Sign) = yes
  FIRST(Call) = { id }
  FIRST(Args) = { id, -, ε }
  FIRST(More) = { ',', ε }
  FIRST(Arg) = { id, - }
  FIRST(Sign) = { -, ε }
  FOLLOW(Call) = { ), ',', $ }
  FOLLOW(Args) = { ) }
  FOLLOW(More) = { ) }
  FOLLOW(Arg) = { ), ',' }
  FOLLOW(Sign) = { num }
1b: |
  |      | id                 | ( | )        | ','                 | num             | -               | $ |
  |------|--------------------|---|----------|---------------------|-----------------|-----------------|---|
  | Call | Call -> id ( Args ) |   |          |                     |                 |                 |   |
  | Args | Args -> Arg More    |   | Args -> ε |                     |                  | Args -> Arg More |   |
  | More |                    |   | More -> ε | More -> ',' Arg More |                 |                 |   |
  | Arg  | Arg -> Call         |   |          |                     |                  | Arg -> Sign num  |   |
  | Sign |                    |   |          |                     | Sign -> ε        | Sign -> -        |   |
1c: yes
2a: |
  PREDICT(Fields -> Field ; Fields) = { id, int }
  PREDICT(Fields -> ε) = { $ }
  PREDICT(Field -> Name Type) = { id, int }
  PREDICT(Name -> id :) = { id }
  PREDICT(Name -> ε) = { id, int }
  PREDICT(Type -> int) = { int }
  PREDICT(Type -> id) = { id }
2b: |
  answer: no
  nonterminal: Name
  lookahead: id
3: The parser would loop for ever.
