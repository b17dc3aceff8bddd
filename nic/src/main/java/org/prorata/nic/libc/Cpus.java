package org.prorata.nic.libc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Where threads run. */
public final class Cpus {
    private static final int MASK_BYTES = 1024;
    private static final String NAME_FIELD = "Name:\t";
    private static final int SCHED_OTHER = 0;
    private static final long SHORTEST_TURN_NANOS = 100_000;

    // struct sched_attr
    private static final int SCHED_ATTR_BYTES = 48;
    private static final int POLICY = 4;
    private static final int NICE = 16;
    private static final int RUNTIME = 24;

    private Cpus() {}

    /**
     * Asks that the calling thread run soon after it wakes, in return for shorter turns on a shared CPU. Its share of
     * the CPU stays the same. Kernels before 6.12 ignore this.
     */
    public static void preferShortTurns() {
        schedule(0, OptionalInt.empty());
    }

    /**
     * Gives a thread short turns and, if our privileges allow it, this niceness.
     *
     * @param threadId 0 for the calling thread
     */
    public static void favour(long threadId, int nice) {
        if (!schedule(threadId, OptionalInt.of(nice))) {
            schedule(threadId, OptionalInt.empty());
        }
    }

    private static boolean schedule(long threadId, OptionalInt nice) {
        try (NativeMemory attributes = NativeMemory.allocate(SCHED_ATTR_BYTES)) {
            if (Syscall.SCHED_GETATTR.call(threadId, attributes.address(), SCHED_ATTR_BYTES) != 0
                    || attributes.bytes().getInt(POLICY) != SCHED_OTHER) {
                return false;
            }
            nice.ifPresent(value -> attributes.bytes().putInt(NICE, value));
            attributes.bytes().putLong(RUNTIME, SHORTEST_TURN_NANOS);
            return Syscall.SCHED_SETATTR.call(threadId, attributes.address(), 0) == 0;
        }
    }

    /** Moves this process's threads, and those that they start, off some CPUs. Says whether any CPU was left for them. */
    public static boolean vacate(List<Integer> cpus) throws IOException {
        try (NativeMemory mask = NativeMemory.allocate(MASK_BYTES)) {
            Errno.check(Libc.sched_getaffinity(0, MASK_BYTES, mask.address()), "read the CPU affinity");
            BitSet left = BitSet.valueOf(mask.bytes());
            cpus.forEach(left::clear);
            mask.bytes().put(0, Arrays.copyOf(left.toByteArray(), MASK_BYTES));
            for (int id : threadIds(name -> true)) {
                // The kernel refuses an empty mask, which leaves each thread where it was.
                Libc.sched_setaffinity(id, MASK_BYTES, mask.address());
            }
            return !left.isEmpty();
        }
    }

    /** The ids of this process's threads whose names pass a test. */
    public static List<Integer> threadIds(Predicate<String> name) throws IOException {
        try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
            return threads.flatMap(thread -> idOf(thread, name).stream()).toList();
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** The folder's name would be wrong if /proc belongs to an outer PID namespace. */
    private static Optional<Integer> idOf(Path thread, Predicate<String> name) {
        try {
            List<String> status = Files.readAllLines(thread.resolve("status"), StandardCharsets.ISO_8859_1);
            if (status.stream()
                    .noneMatch(line -> line.startsWith(NAME_FIELD) && name.test(line.substring(NAME_FIELD.length())))) {
                return Optional.empty();
            }
            return status.stream()
                    .filter(line -> line.startsWith("NSpid:"))
                    .map(line -> Integer.valueOf(line.substring(line.lastIndexOf('\t') + 1)))
                    .findFirst();
        } catch (IOException ended) {
            return Optional.empty();
        }
    }

    /** Keeps the calling thread on one CPU. */
    public static void pinCurrentThread(int cpu) throws IOException {
        try (NativeMemory mask = NativeMemory.allocate(MASK_BYTES)) {
            if (cpu >= 0 && cpu < MASK_BYTES * Byte.SIZE) {
                mask.bytes().putLong(cpu / Long.SIZE * Long.BYTES, 1L << cpu % Long.SIZE);
            }
            if (Libc.sched_setaffinity(0, MASK_BYTES, mask.address()) != 0) {
                throw new IOException(
                        "CPU " + cpu + " is offline or not open to this process; `lscpu -e` lists the CPUs");
            }
        }
    }
}
