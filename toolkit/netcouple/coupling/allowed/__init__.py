"""Which couplings the constraints allow, and how to make one."""
