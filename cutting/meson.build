sources += files(
  'anchor.c', 'chip.c', 'chip_path.c', 'coolant.c', 'edge_life.c', 'edge_wear.c',
  'engagement.c', 'forces.c', 'grinding.c', 'lane.c', 'law_properties.c',
  'outline.c', 'prediction.c', 'process.c', 'profile.c', 'rake_profile.c',
  'roughness.c', 'rubbing.c', 'section.c',
  'sources.c', 'traction.c', 'wear.c', 'wear_rate.c', 'wedge.c', 'work.c', 'worksheet.c',
)
