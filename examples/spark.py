"""Runs a semsieve command as N shards on Spark, and saves the rows that they print.

    spark-submit spark.py 8 matches filter --ranges /data/policy.csv /data/versions.parquet

Every executor needs Node and semsieve on its PATH, and must see the input files under the same paths.
"""

import os
import subprocess
import sys
from tempfile import TemporaryFile

from pyspark import SparkContext


def run_shard(command, folder):
    with TemporaryFile() as messages:
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=messages) as process:
            for row in process.stdout:
                yield row.removesuffix(b"\n")
        messages.seek(0)
        message = messages.read().decode()
    if process.returncode != 0:
        raise RuntimeError(f"semsieve ended with exit code {process.returncode}\n{message}")
    sys.stderr.write(message)


def main():
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    count, output, arguments = int(sys.argv[1]), sys.argv[2], sys.argv[3:]
    # `-o lines` prints no header, and Spark already gives each core a shard.
    command = ["semsieve", *arguments, "-o", "lines", "--workers", "1", "--shard"]
    folder = os.getcwd()

    with SparkContext(appName="semsieve") as context:
        shards = context.parallelize(range(1, count + 1), count)
        shards.flatMap(lambda shard: run_shard([*command, f"{shard}/{count}"], folder)).saveAsTextFile(output)


if __name__ == "__main__":
    main()
