package org.prorata.tools.daemon;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.prorata.nic.libc.Cpus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The JVM's threads that work while all others are stopped. That work takes microseconds, but forwarding also stands
 * still for as long as they wait for a core.
 */
final class PauseThreads {
    private static final Logger LOG = LoggerFactory.getLogger(PauseThreads.class);
    private static final Pattern NAME_LINE = Pattern.compile("Name:\t(VM Thread|RuntimeWorker.*)");
    private static final int NICE = -20;

    private PauseThreads() {}

    /** Puts them ahead of other threads, as far as our privileges allow. */
    static void favour() {
        try (DirectoryStream<Path> threads = Files.newDirectoryStream(Path.of("/proc/self/task"))) {
            for (Path thread : threads) {
                List<String> status = status(thread);
                if (status.stream().anyMatch(NAME_LINE.asMatchPredicate())) {
                    // The folder's name would be wrong if /proc belongs to an outer PID namespace.
                    status.stream()
                            .filter(line -> line.startsWith("NSpid:"))
                            .mapToLong(line -> Long.parseLong(line.substring(line.lastIndexOf('\t') + 1)))
                            .forEach(id -> Cpus.favour(id, NICE));
                }
            }
        } catch (IOException e) {
            LOG.debug("cannot list the threads", e);
        }
    }

    private static List<String> status(Path thread) {
        try {
            return Files.readAllLines(thread.resolve("status"), StandardCharsets.ISO_8859_1);
        } catch (IOException ended) {
            return List.of();
        }
    }
}
