sources += files(
  'assemble.c', 'contacts.c', 'equations.c', 'linear.c', 'multigrid.c', 'nonlinear.c', 'patch.c',
  'petsc_error.c', 'physics.c', 'rows.c', 'smoother.c', 'steady.c', 'system.c', 'transient.c',
)
