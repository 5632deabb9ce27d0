sources += files(
  'boundary.c', 'cell_sizes.c', 'contour.c', 'guard.c', 'pictures.c', 'process_results.c',
  'readout.c', 'refine.c', 'run.c', 'solve_cut.c', 'steady_run.c', 'stress_run.c',
  'system_cache.c', 'temperatures.c', 'transient_run.c', 'verdict.c', 'wear_run.c',
  'heat/cut_model.c', 'heat/exposure.c', 'heat/heat_model.c', 'heat/laws.c', 'heat/loads.c',
  'heat/predicted.c', 'heat/prescribed.c', 'heat/published.c',
  'survival/contact_forces.c', 'survival/crater.c', 'survival/cycle.c', 'survival/elasticity.c',
  'survival/stress_report.c',
)
