\Problem name: blend
\ Mix 100 kg of feed at the least cost. Barley gets dearer the more of it is bought.
Minimize
 cost: 0.30 oats + 0.25 barley + 0.60 soy + [ 0.004 barley ^ 2 ] / 2
Subject To
 weight: oats + barley + soy = 100
 protein: 0.11 oats + 0.10 barley + 0.44 soy >= 18
 fibre: 5 <= 0.11 oats + 0.05 barley + 0.06 soy <= 8
Bounds
 soy <= 30
End
