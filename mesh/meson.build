sources += files(
  'box_tree.c', 'build.c', 'coated.c',
  'core.c',
  'laying.c', 'code.c', 'code_text.c', 'element.c', 'export.c',
  'geometry.c', 'holder.c', 'holder_code.c', 'hull.c', 'imported_geometry.c', 'imports.c',
  'insert.c', 'label.c', 'layer.c', 'locate.c', 'mesh.c', 'mesher.c', 'messages.c', 'offset.c', 'order.c',
  'parted.c', 'rake_face.c', 'raw_mesh.c', 'shadow.c', 'sizing.c', 'tie.c', 'tuples.c', 'untangle.c',
  'import/cast_insert.c', 'import/cast_names.c', 'import/format.c', 'import/frame.c',
  'import/mesh_pieces.c', 'import/piece.c', 'import/rake_side.c', 'import/roles.c',
  'import/section.c', 'import/split.c', 'import/survey.c', 'import/trace.c',
  'gmsh/cad.c', 'gmsh/extract.c', 'gmsh/generate.c', 'gmsh/holder_solid.c', 'gmsh/import.c',
  'gmsh/imprint.c', 'gmsh/insert_solid.c', 'gmsh/inspect.c', 'gmsh/serve.c', 'gmsh/solid_pieces.c',
  'gmsh/solid_section.c', 'gmsh/versions.c',
)
