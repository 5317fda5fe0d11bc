#include "batch/archive.h"

#include <string.h>
#include <unistd.h>

// The dataset holds one whole journal, fingerprint first.
static const char group_name[] = "resume", dataset_name[] = "resume/journal";

enum { CHUNK_BYTES = 1 << 16 };

static hid_t create_dataset(hid_t file, hsize_t size) {
  const hsize_t chunk = size < CHUNK_BYTES ? size : CHUNK_BYTES;
  const hid_t space = H5Screate_simple(1, &size, NULL), creation = H5Pcreate(H5P_DATASET_CREATE);
  H5Pset_chunk(creation, 1, &chunk);
  H5Pset_deflate(creation, 1);
  H5Gclose(H5Gcreate2(file, group_name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT));
  const hid_t dataset =
      H5Dcreate2(file, dataset_name, H5T_NATIVE_UCHAR, space, H5P_DEFAULT, creation, H5P_DEFAULT);
  H5Pclose(creation);
  H5Sclose(space);
  return dataset;
}

static bool transfer(hid_t dataset, hsize_t start, Bytes *bytes, bool writing) {
  const hsize_t count = bytes->size;
  const hid_t memory = H5Screate_simple(1, &count, NULL), space = H5Dget_space(dataset);
  H5Sselect_hyperslab(space, H5S_SELECT_SET, &start, NULL, &count, NULL);
  const herr_t status = writing ? H5Dwrite(dataset, H5T_NATIVE_UCHAR, memory, space, H5P_DEFAULT, bytes->data)
                                : H5Dread(dataset, H5T_NATIVE_UCHAR, memory, space, H5P_DEFAULT, bytes->data);
  H5Sclose(space);
  H5Sclose(memory);
  return status >= 0;
}

// A failed write is remembered by `file`.
bool archive_write(const WorkFolder *folder, Hdf5File *file, Error *error) {
  if (!hdf5_reserve(file, CHUNK_BYTES))
    return true;
  const hid_t dataset = create_dataset(file->id, work_folder_size(folder));
  Bytes entries = {0}, answer = {0};
  bool ok = bytes_append(&entries, &folder->fingerprint, sizeof folder->fingerprint, error);
  hsize_t written = 0;
  for (int job = 0; ok && !file->failure && job <= folder->count; job++) {
    if (job < folder->count && folder->places[job].size > 0)
      ok = work_folder_read(folder, job, &answer, error) && journal_encode(&entries, job, &answer, error);
    if (ok && entries.size >= (job < folder->count ? CHUNK_BYTES : 1)) {
      if (hdf5_reserve(file, entries.size + CHUNK_BYTES))
        hdf5_check(file, transfer(dataset, written, &entries, true) ? H5Dflush(dataset) : -1);
      written += entries.size;
      entries.size = 0;
    }
  }
  bytes_free(&entries);
  bytes_free(&answer);
  hdf5_check(file, H5Dclose(dataset));
  hdf5_label(file, dataset_name, "units", "");
  return ok;
}

static bool has_fingerprint(hid_t dataset, uint64_t expected) {
  uint64_t found = 0;
  Bytes head = {(unsigned char *)&found, sizeof found, sizeof found};
  return transfer(dataset, 0, &head, false) && found == expected;
}

// A damaged chunk ends the copy: the jobs after it are run again.
static bool copy_to_journal(hid_t dataset, const WorkFolder *folder, Error *error) {
  const hid_t space = H5Dget_space(dataset);
  const hssize_t size = H5Sget_simple_extent_npoints(space);
  H5Sclose(space);
  Journal journal;
  bool ok = journal_open(&journal, folder, error);
  for (hssize_t start = sizeof folder->fingerprint; ok && start < size; start += CHUNK_BYTES) {
    ok = bytes_resize(&journal.unwritten, size - start < CHUNK_BYTES ? (size_t)(size - start) : CHUNK_BYTES,
                      error);
    if (!ok || !transfer(dataset, (hsize_t)start, &journal.unwritten, false)) {
      journal.unwritten.size = 0;
      break;
    }
    ok = journal_flush(&journal, error);
  }
  return journal_close(&journal, error) && ok;
}

static bool restore_from(hid_t file, const WorkFolder *folder, ArchiveState *state, Error *error) {
  const hid_t dataset = H5Dopen2(file, dataset_name, H5P_DEFAULT);
  *state = dataset >= 0 && has_fingerprint(dataset, folder->fingerprint) ? ARCHIVE_RESTORED : ARCHIVE_FOREIGN;
  const bool ok = *state == ARCHIVE_FOREIGN || copy_to_journal(dataset, folder, error);
  if (dataset >= 0)
    H5Dclose(dataset);
  return ok;
}

bool archive_restore(const char *path, const WorkFolder *folder, ArchiveState *state, Error *error) {
  *state = access(path, F_OK) == 0 ? ARCHIVE_UNREADABLE : ARCHIVE_ABSENT;
  if (*state == ARCHIVE_ABSENT)
    return true;
  const hid_t file = hdf5_open_to_read(path);
  if (file < 0)
    return true;
  const bool ok = restore_from(file, folder, state, error);
  H5Fclose(file);
  return ok;
}
