sources += files(
  'boundary.c', 'cell_sizes.c', 'contour.c', 'guard.c', 'pictures.c', 'process_results.c',
  'readout.c', 'refine.c', 'run.c', 'solve_cut.c', 'steady_run.c', 'stress_run.c',
  'system_cache.c', 'temperatures.c', 'transient_run.c', 'check_limits.c', 'wear_run.c',
  'heat/cut_model.c', 'heat/exposure.c', 'heat/heat_model.c', 'heat/laws.c', 'heat/loads.c',
  'heat/predicted.c', 'heat/prescribed.c', 'heat/published.c',
  'stress/contact_forces.c', 'wear/crater.c', 'stress/cycle.c', 'stress/elasticity.c',
  'stress/stress_report.c',
)
