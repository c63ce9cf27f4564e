\ Which depots to open. Each has a fixed cost and a capacity, and two towns must be supplied.
Minimize
 cost: 400 open_north + 350 open_south + 500 open_port
  + 4 north_a + 7 north_b + 6 south_a + 3 south_b + 5 port_a + 5 port_b
Subject To
 town_a: north_a + south_a + port_a >= 70
 town_b: north_b + south_b + port_b >= 60
 north: north_a + north_b - 80 open_north <= 0
 south: south_a + south_b - 70 open_south <= 0
 port: port_a + port_b - 120 open_port <= 0
Binary
 open_north open_south open_port
End
