// Does nothing: the limit for a short job.
