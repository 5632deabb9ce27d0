sources += files(
  'build.c', 'cad.c', 'coated.c', 'code.c', 'draft.c', 'element.c', 'export.c', 'generate.c',
  'geometry.c', 'holder.c', 'hull.c', 'import.c', 'imprint.c', 'insert.c', 'label.c', 'locate.c',
  'mesh.c', 'offset.c', 'order.c', 'sizing.c', 'survey.c', 'trace.c', 'tuples.c', 'untangle.c',
)
