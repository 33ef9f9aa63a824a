"""Where the tables of a sheet lie, and what each cell was taken for."""
