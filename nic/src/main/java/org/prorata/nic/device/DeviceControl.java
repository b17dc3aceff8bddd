package org.prorata.nic.device;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.NativeMemory;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;

/** One device's ioctls, ethtool's among them. They serve where /sys would not, as it may be another namespace's. */
final class DeviceControl implements AutoCloseable {
    /** Where an answer lies in a struct ifreq, after the name. */
    static final int VALUE = 16;

    private static final int SIOCETHTOOL = 0x8946;
    private static final int ETHTOOL = 64;
    private static final int ETHTOOL_BYTES = 16384;
    private static final int CLEARED_BYTES = 256;

    private final Socket socket = Socket.open(Libc.AF_INET, Libc.SOCK_DGRAM, 0, "a socket");
    private final NativeMemory memory = NativeMemory.allocate(ETHTOOL + ETHTOOL_BYTES);
    private final ByteBuffer ethtool =
            memory.bytes().slice(ETHTOOL, ETHTOOL_BYTES).order(ByteOrder.nativeOrder());

    /** The name must be shorter than {@link #VALUE}. */
    DeviceControl(String name) throws SystemCallException {
        memory.bytes().put(0, name.getBytes(StandardCharsets.UTF_8));
    }

    /** The struct ifreq with the answer, valid until the next call; empty if the kernel refuses. */
    Optional<ByteBuffer> ask(int command) {
        return Libc.ioctl(socket.fd(), command, memory.address()) == 0 ? Optional.of(memory.bytes()) : Optional.empty();
    }

    /** Likewise for an ethtool request that starts with these words, the first of which is the command. */
    Optional<ByteBuffer> ethtool(int... words) {
        ethtool.put(0, new byte[CLEARED_BYTES]);
        for (int i = 0; i < words.length; i++) {
            ethtool.putInt(i * Integer.BYTES, words[i]);
        }
        memory.bytes().putLong(VALUE, memory.address() + ETHTOOL);
        return Libc.ioctl(socket.fd(), SIOCETHTOOL, memory.address()) >= 0 ? Optional.of(ethtool) : Optional.empty();
    }

    /** An ethtool string, which has a field of 32 bytes. */
    static String text(ByteBuffer answer, int offset) {
        return StandardCharsets.UTF_8
                .decode(answer.slice(offset, 32))
                .toString()
                .split("\0", 2)[0];
    }

    @Override
    public void close() {
        socket.close();
        memory.close();
    }
}
