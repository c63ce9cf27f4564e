Model status
Optimal

# Primal solution values
Feasible
Objective 6800
# Columns 3
CHAIRS 60
TABLES 35
SHELVES 20
# Rows 4
SAW 160
ASSEMBLY 280
TIMBER 1300
LARGE 55

# Dual solution values
Feasible
# Columns 3
CHAIRS 0
TABLES 0
SHELVES 0
# Rows 4
SAW 10
ASSEMBLY 10
TIMBER 3
LARGE 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 3
CHAIRS 1
TABLES 1
SHELVES 1
# Rows 4
SAW 2
ASSEMBLY 2
TIMBER 2
LARGE 1
