sources += files(
  'boundary.c', 'cell_sizes.c', 'check_limits.c', 'check_materials.c', 'check_mechanics.c',
  'contour.c', 'guard.c', 'history_report.c', 'life_run.c',
  'near_contact.c',
  'operation.c', 'pictures.c', 'process_results.c', 'readout.c', 'refine.c', 'run.c',
  'run_result.c', 'simulate.c', 'solution.c', 'steady_run.c', 'stress_run.c', 'system_cache.c',
  'temperatures.c', 'transient_run.c',
  'heat/chip_estimate.c', 'heat/edge_lanes.c',
  'heat/cut_model.c', 'heat/exposure.c', 'heat/heat_model.c', 'heat/laws.c', 'heat/loads.c',
  'heat/predicted.c', 'heat/prescribed.c', 'heat/published.c', 'heat/worn_chip.c',
  'stress/contact_forces.c', 'stress/cycle.c', 'stress/elasticity.c', 'stress/stress_report.c',
  'wear/crater.c', 'wear/life.c', 'wear/life_check.c', 'wear/life_doubts.c', 'wear/life_loads.c',
  'wear/life_model.c', 'wear/life_report.c', 'wear/wear_results.c', 'wear/worn_tool.c',
)
