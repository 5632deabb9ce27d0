sources += files(
  'build.c', 'coated.c', 'code.c', 'element.c', 'export.c', 'geometry.c', 'holder.c', 'hull.c',
  'imported_geometry.c', 'imports.c', 'insert.c', 'label.c', 'locate.c', 'mesh.c', 'mesher.c',
  'messages.c', 'offset.c', 'order.c', 'raw_mesh.c', 'sizing.c', 'trace.c', 'tuples.c',
  'untangle.c',
  'gmsh/cad.c', 'gmsh/extract.c', 'gmsh/generate.c', 'gmsh/holder_solid.c', 'gmsh/import.c',
  'gmsh/imprint.c', 'gmsh/insert_solid.c', 'gmsh/inspect.c', 'gmsh/serve.c', 'gmsh/versions.c',
)
