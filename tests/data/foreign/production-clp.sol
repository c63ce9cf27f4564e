Optimal - objective value            6800
      0 SAW                  160                      10
      1 ASSEMBLY             280                      10
      2 TIMBER              1300                       3
      3 LARGE                 55                      -0
      0 CHAIRS                60                      -0
      1 TABLES                35                      -0
      2 SHELVES               20                      -0
