/* A result folder whose files change together or not at all.
 *
 * New files are written to a staging area inside the folder, and `folder_commit` renames them into
 * place. A hidden list records which files are ours; no other file is ever replaced or deleted. */
#pragma once

#include <stdio.h>

#include "base/files.h"

typedef struct Folder Folder;

/* Makes the folder if needed, and locks it against other runs. */
Folder *folder_open(const char *path, Error *error);

/* Names a file that must never be replaced or deleted, even if it is one of ours. */
void folder_protect(Folder *folder, const char *input);

/* Refuses now what a commit would refuse later for this name. */
bool folder_can_replace(const Folder *folder, const char *name, Error *error);

/* Drops whatever was staged and not committed, and the folder itself if it is new and empty. */
void folder_close(Folder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Folder, folder_close)

/* The path at which to write the file that will become `name`. The folder owns the text. */
const char *folder_stage(Folder *folder, const char *name);

bool folder_stage_text(Folder *folder, const char *name, const char *text, Error *error);
bool folder_stage_copy(Folder *folder, const char *name, const char *path, Error *error);

/* Opens a file before the commit, so that it is this run's whatever follows. NULL if there is none.
 */
FILE *folder_read_staged(const Folder *folder, const char *name);

/* A directory of this run's own, for other files that need not outlast it. */
const char *folder_scratch(const Folder *folder);

/* Moves the staged files into place in the order staged, and removes our older ones. If another run
 * has done so since the folder was opened, it fails, and its error says where the files are. */
bool folder_commit(Folder *folder, Error *error);
