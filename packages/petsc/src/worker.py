"""One MPI rank of @anechoic/petsc. Rank 0 takes messages from Node (see channel.ts), and all ranks act on them."""

import contextlib
import fcntl
import json
import os
import socket
import struct
import sys
import time

try:
    import numpy as np
    from mpi4py import MPI
    from petsc4py import PETSc
except ImportError as missing:
    sys.exit(f"anechoic: {sys.executable} lacks a package ({missing}).")

WORLD = MPI.COMM_WORLD
IS_FIRST = WORLD.rank == 0
# The statuses with which MUMPS asks for more working space, and the margins to try in turn, in percent.
CRAMPED = (-8, -9, -14, -15, -17, -20)
MARGINS = (30, 100, 400, 2000)


class Link:
    """The connection of rank 0 to Node."""

    def __init__(self):
        call = json.loads(sys.stdin.readline())
        try:
            self.socket = socket.create_connection((call["host"], call["port"]))
        except OSError as error:
            raise RuntimeError(
                f"Rank 0, on {socket.gethostname()}, cannot reach {call['host']} ({error}). "
                "Set the host to an address that it can reach."
            ) from error
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.send({"secret": call["secret"]})

    def read(self, shape, kind):
        array = np.empty(shape, kind)
        rest = memoryview(array.reshape(-1).view(np.uint8))
        while len(rest) > 0:
            count = self.socket.recv_into(rest)
            if count == 0:
                raise EOFError
            rest = rest[count:]
        return array

    def receive(self):
        try:
            return json.loads(self.read(int(self.read(1, np.uint32)[0]), np.uint8).tobytes())
        except (EOFError, ConnectionError):
            return {"task": "stop"}

    def send(self, header):
        text = json.dumps(header).encode()
        self.socket.sendall(struct.pack("=I", len(text)) + text)

    @contextlib.contextmanager
    def lifeline(self):
        """Python cannot watch the socket while MUMPS works, so SIGIO ends this rank, and the job, if Node goes."""
        flags = fcntl.fcntl(self.socket, fcntl.F_GETFL)
        fcntl.fcntl(self.socket, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(self.socket, fcntl.F_SETFL, flags | os.O_ASYNC)
        yield
        fcntl.fcntl(self.socket, fcntl.F_SETFL, flags)


def next_message(link):
    """The next header, on every rank. MPI would spin while it waits, and take the cores that Node is using."""
    header = link.receive() if link else None
    arrival, since = WORLD.Ibarrier(), time.monotonic()
    while not arrival.Test():
        time.sleep(min(0.01, (time.monotonic() - since) / 20))
    return WORLD.bcast(header)


def deal_part(link, count, starts):
    """Reads some entries on rank 0, and returns on each rank those of its rows: row · size + column, and values."""
    shares = None
    if link:
        rows, columns = link.read((count, 2), np.int32).T
        places, values = rows.astype(np.int64) * starts[-1] + columns, link.read(count, np.complex128)
        order = np.argsort(places, kind="stable")
        cuts = np.searchsorted(places[order], starts[1:-1] * starts[-1])
        shares = list(zip(np.split(places[order], cuts), np.split(values[order], cuts)))
    return WORLD.scatter(shares)


def summed_matrix(parts, starts):
    """The sum of the parts, which are consumed. Each rank holds its own rows."""
    size, rows = starts[-1], np.arange(starts[WORLD.rank], starts[WORLD.rank + 1])
    parts.append((rows * size + rows, np.zeros(len(rows), complex)))
    places, values = (np.concatenate(arrays) for arrays in zip(*parts))
    parts.clear()
    order = np.argsort(places, kind="stable")
    places, values = places[order], values[order]
    firsts = np.flatnonzero(np.diff(places, prepend=-1))
    places, values = places[firsts], np.add.reduceat(values, firsts)
    row_starts = np.append(np.searchsorted(places, rows * size), len(places))
    compressed = (row_starts.astype(PETSc.IntType), (places % size).astype(PETSc.IntType), values)
    return PETSc.Mat().createAIJ(((len(rows), size),) * 2, csr=compressed)


class Factors:
    """A matrix that Node sends, factored by MUMPS. Of a symmetric one, only the upper triangle is sent or read."""

    def __init__(self, link, size, symmetric):
        self.link = link
        self.starts = np.arange(WORLD.size + 1, dtype=np.int64) * size // WORLD.size
        parts = []
        while (header := next_message(link))["task"] == "add":
            parts.append(deal_part(link, header["count"], self.starts))
        if header["task"] == "stop":
            raise EOFError
        with link.lifeline() if link else contextlib.nullcontext():
            matrix = summed_matrix(parts, self.starts)
            matrix.setOption(PETSc.Mat.Option.SYMMETRIC, symmetric)
            for margin in MARGINS:
                self.status = self.attempt(matrix, "cholesky" if symmetric else "lu", margin)
                if self.status not in CRAMPED or margin == MARGINS[-1]:
                    break
                self.free()
            matrix.destroy()

    def attempt(self, matrix, method, margin):
        self.owner = PETSc.PC().create()
        self.owner.setOperators(matrix)
        self.owner.setType(method)
        self.owner.setFactorSolverType("mumps")
        self.owner.setFactorSetUpSolverType()
        self.mumps = self.owner.getFactorMatrix()
        self.mumps.setMumpsIcntl(14, margin)
        try:
            self.owner.setUp()
        except PETSc.Error:
            if self.mumps.getMumpsInfog(1) >= 0:
                raise
        return self.mumps.getMumpsInfog(1)

    def report(self):
        entries = self.mumps.getMumpsInfog(29)
        return {
            "status": self.status,
            "entries": entries if entries >= 0 else -entries * 10**6,
            "flops": 4 * self.mumps.getMumpsRinfog(3),
            "bytes": self.mumps.getMumpsInfog(22) * 10**6,
            "delayedPivots": self.mumps.getMumpsInfog(13),
        }

    def solve(self, rows, count):
        """Solves for right-hand sides that are zero beyond `rows`, and returns those rows of the solutions to Node."""
        heights = np.diff(self.starts)
        whole = np.zeros((self.starts[-1] if self.link else 0, count), complex)
        if self.link:
            whole[:rows] = self.link.read((rows, count), np.complex128)
        own = np.empty((heights[WORLD.rank], count), complex)
        WORLD.Scatterv([whole, heights * count], own)
        shape = ((len(own), self.starts[-1]), (PETSc.DECIDE, count))
        given, found = (PETSc.Mat().createDense(shape, array=own.flatten("F")) for _ in range(2))
        given.assemble()
        found.assemble()
        self.mumps.matSolve(given, found)
        WORLD.Gatherv(np.ascontiguousarray(found.getDenseArray()), [whole, heights * count])
        given.destroy()
        found.destroy()
        if self.link:
            self.link.socket.sendall(whole[:rows].tobytes())

    def free(self):
        self.mumps.destroy()
        self.owner.destroy()


def require_build():
    if not np.issubdtype(PETSc.ScalarType, np.complex128):
        sys.exit("anechoic: This PETSc has real numbers only. Set PETSC_DIR to a build with complex doubles.")
    if not PETSc.Sys.hasExternalPackage("mumps"):
        sys.exit("anechoic: This PETSc was built without MUMPS. Set PETSC_DIR to a build that has it.")


def serve():
    link = Link() if IS_FIRST else None
    held = {}
    while (header := next_message(link))["task"] != "stop":
        if header["task"] == "factor":
            factors = Factors(link, header["size"], header["symmetric"])
            if link:
                link.send(factors.report())
            if factors.status < 0:
                factors.free()
            else:
                held[header["id"]] = factors
        elif header["task"] == "solve":
            held[header["id"]].solve(header["rows"], header["count"])
        elif header["id"] in held:
            held.pop(header["id"]).free()
    for factors in held.values():
        factors.free()


if __name__ == "__main__":
    require_build()
    try:
        serve()
    except Exception as error:
        # The other ranks would wait for this one for ever.
        print(f"anechoic: Rank {WORLD.rank} failed: {' '.join(repr(error).split())}.", file=sys.stderr, flush=True)
        WORLD.Abort(1)
