package org.prorata.nic.libc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A non-blocking socket's descriptor, with the calls that set it up. One thread uses it at a time. */
public final class Socket implements AutoCloseable {
    private static final int SO_SNDBUF = 7;
    private static final int SO_RCVBUF = 8;
    private static final int SO_SNDBUFFORCE = 32;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int ARGUMENT_BYTES = 256;

    private final int fd;
    private final boolean owned;
    private final NativeMemory argument = NativeMemory.allocate(ARGUMENT_BYTES + Integer.BYTES);

    private Socket(int fd, boolean owned) {
        this.fd = fd;
        this.owned = owned;
    }

    /** {@code description} completes "cannot open …". */
    public static Socket open(int domain, int type, int protocol, String description) throws SystemCallException {
        int fd = Libc.socket(domain, type | Libc.SOCK_NONBLOCK | Libc.SOCK_CLOEXEC, protocol);
        return new Socket(Errno.check(fd, "open " + description), true);
    }

    /** A socket that a library opened and will close. */
    public static Socket borrow(int fd) {
        return new Socket(fd, false);
    }

    /** An empty C structure, to be filled in by absolute writes. */
    public static ByteBuffer struct(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
    }

    public int fd() {
        return fd;
    }

    public void bind(ByteBuffer address) throws SystemCallException {
        Errno.check(Libc.bind(fd, load(address), address.capacity()), "bind a socket");
    }

    public void set(int level, int option, ByteBuffer value, String action) throws SystemCallException {
        Errno.check(Libc.setsockopt(fd, level, option, load(value), value.capacity()), action);
    }

    public void set(int level, int option, int value, String action) throws SystemCallException {
        set(level, option, struct(Integer.BYTES).putInt(0, value), action);
    }

    /** Sets an option that older kernels lack, or that needs a privilege, and says whether that worked. */
    public boolean trySet(int level, int option, int value) {
        argument.bytes().putInt(0, value);
        return Libc.setsockopt(fd, level, option, argument.address(), Integer.BYTES) == 0;
    }

    /** Asks for large buffers. Without privilege they stop at the system's limit. */
    public void enlargeBuffers(int bytes) {
        if (!trySet(Libc.SOL_SOCKET, SO_RCVBUFFORCE, bytes) || !trySet(Libc.SOL_SOCKET, SO_SNDBUFFORCE, bytes)) {
            trySet(Libc.SOL_SOCKET, SO_RCVBUF, bytes);
            trySet(Libc.SOL_SOCKET, SO_SNDBUF, bytes);
        }
    }

    /** An option's value, valid until the next call, and zero where the kernel gave none. It allocates nothing. */
    public ByteBuffer get(int level, int option, int bytes) {
        ByteBuffer value = argument.bytes();
        for (int i = 0; i < bytes; i++) {
            value.put(i, (byte) 0);
        }
        value.putInt(ARGUMENT_BYTES, bytes);
        Libc.getsockopt(fd, level, option, argument.address(), argument.address() + ARGUMENT_BYTES);
        return value;
    }

    /** The number that an ioctl answers with, or 0. It allocates nothing. */
    public int ask(int request) {
        return Libc.ioctl(fd, request, argument.address()) == 0
                ? argument.bytes().getInt(0)
                : 0;
    }

    /** Reads the pending error. Until then every poll of the socket returns at once. */
    public void clearError() {
        get(Libc.SOL_SOCKET, Libc.SO_ERROR, Integer.BYTES);
    }

    @Override
    public void close() {
        if (owned) {
            Libc.close(fd);
        }
        argument.close();
    }

    private long load(ByteBuffer value) {
        argument.bytes().put(0, value, 0, value.capacity());
        return argument.address();
    }
}
