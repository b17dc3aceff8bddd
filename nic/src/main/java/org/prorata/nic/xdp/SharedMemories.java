package org.prorata.nic.xdp;

import java.util.ArrayList;
import java.util.List;
import org.prorata.nic.libc.Resources;

/** The packet memories of a router's {@code xdp} devices. They share one while it has room; frames are copied between. */
final class SharedMemories implements AutoCloseable {
    private final int workers;
    private final List<Umem> memories = new ArrayList<>();

    SharedMemories(int workers) {
        this.workers = workers;
    }

    /** A memory in which each worker may lend this many more buffers to the kernel, until {@code owner} closes. */
    Umem reserve(int bufferBytes, int buffers, Resources owner) {
        for (int i = 0; ; i++) {
            if (i == memories.size()) {
                memories.add(Umem.shared(workers, bufferBytes, 2 * buffers));
            }
            Umem umem = memories.get(i);
            if (umem.bufferBytes() == bufferBytes && umem.reserve(buffers)) {
                owner.add(() -> giveBack(umem, buffers));
                return umem;
            }
        }
    }

    /** A memory that was made for a way of binding that the kernel refused would otherwise stay for nothing. */
    private void giveBack(Umem umem, int buffers) {
        umem.reserve(-buffers);
        if (umem.isUntouched()) {
            memories.remove(umem);
            umem.close();
        }
    }

    @Override
    public void close() {
        memories.forEach(Umem::close);
        memories.clear();
    }
}
