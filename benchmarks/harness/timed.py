"""Runs a command, and prints its wall time, peak memory and output as one JSON line."""
import json
import os
import subprocess
import sys
import time

start = time.perf_counter()
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE, text=True)
output = child.stdout.read()
_, status, usage = os.wait4(child.pid, 0)
seconds = time.perf_counter() - start
child.returncode = status
if status:
    sys.exit(f"{sys.argv[1]} ended with status {os.waitstatus_to_exitcode(status)}")
print(json.dumps({"seconds": round(seconds, 3), "peakMB": round(usage.ru_maxrss / 1024), "output": output}))
