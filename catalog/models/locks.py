"""The keys of the advisory locks that the catalogue takes, in one place so that none collide."""

MIGRATION_LOCK = 0x46494301
# Held by a writer from before it takes its datestamp until it commits.
WRITE_LOCK = 0x46494302
IMPORT_LOCK = 0x46494303  # with the library's id
JOB_LOCK = 0x46494304  # with the job's id
