package org.prorata.nic.bpf;

import java.nio.charset.StandardCharsets;
import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.NativeMemory;
import org.prorata.nic.libc.Syscall;
import org.prorata.nic.libc.SystemCallException;

/** A map, program or link in the kernel (bpf(2)). It lives only as long as its descriptor, so none outlives us. */
public final class BpfObject implements AutoCloseable {
    private static final int MAP_CREATE = 0;
    private static final int MAP_UPDATE = 2;
    private static final int MAP_DELETE = 3;
    private static final int PROGRAM_LOAD = 5;
    private static final int LINK_CREATE = 28;
    private static final int LINK_UPDATE = 29;
    private static final int PROGRAM_TYPE_XDP = 6;
    private static final int PROGRAM_TYPE_CLASSIFIER = 3;
    private static final int ATTACH_XDP = 37;
    private static final int ATTACH_INGRESS = 46;
    private static final int XDP_GENERIC = 2;
    private static final int XDP_NATIVE = 4;
    private static final int XDP_HAS_FRAGS = 1 << 5;

    private static final int ATTRIBUTE_BYTES = 128;
    private static final int SCRATCH_BYTES = 4096;

    private final int fd;

    private BpfObject(int fd) {
        this.fd = fd;
    }

    /** A map whose values are 32-bit numbers. */
    public static BpfObject map(int type, int keyBytes, int entries) throws SystemCallException {
        try (NativeMemory memory = NativeMemory.allocate(SCRATCH_BYTES)) {
            memory.bytes().putInt(type).putInt(keyBytes).putInt(Integer.BYTES).putInt(entries);
            return new BpfObject(call(MAP_CREATE, memory, "make a BPF map"));
        }
    }

    /** {@code multiBuffer} lets the program see frames longer than a page, from Linux 5.18. */
    public static BpfObject xdpProgram(Assembler program, boolean multiBuffer) throws SystemCallException {
        return load(program, PROGRAM_TYPE_XDP, ATTACH_XDP, multiBuffer ? XDP_HAS_FRAGS : 0, "load an XDP program");
    }

    /** Runs a program on a device's frames, after packet sockets and before IP, until the link closes (Linux 6.6). */
    public static BpfObject attachToIngress(Assembler program, int deviceIndex) throws SystemCallException {
        try (BpfObject code = load(program, PROGRAM_TYPE_CLASSIFIER, ATTACH_INGRESS, 0, "load an ingress program")) {
            return code.link(deviceIndex, ATTACH_INGRESS, 0, "attach an ingress program");
        }
    }

    private static BpfObject load(Assembler program, int type, int hook, int flags, String action)
            throws SystemCallException {
        byte[] code = program.assemble();
        int license = ATTRIBUTE_BYTES + code.length;
        try (NativeMemory memory = NativeMemory.allocate(SCRATCH_BYTES)) {
            memory.bytes()
                    .putInt(0, type)
                    .putInt(4, code.length / Assembler.INSTRUCTION_BYTES)
                    .putLong(8, memory.address() + ATTRIBUTE_BYTES)
                    .putLong(16, memory.address() + license)
                    .putInt(44, flags)
                    .put(48, "prorata".getBytes(StandardCharsets.US_ASCII))
                    .putInt(68, hook)
                    .put(ATTRIBUTE_BYTES, code)
                    .put(license, "Apache-2.0".getBytes(StandardCharsets.US_ASCII));
            return new BpfObject(call(PROGRAM_LOAD, memory, action));
        }
    }

    /** Runs this XDP program on a device, in its driver or else in the kernel's generic code, until the link closes. */
    public BpfObject attach(int deviceIndex, boolean inDriver) throws SystemCallException {
        String action = "attach " + (inDriver ? "native" : "generic") + " XDP";
        return link(deviceIndex, ATTACH_XDP, inDriver ? XDP_NATIVE : XDP_GENERIC, action);
    }

    /** Has this link run another program, without a moment in which it runs none. */
    public void replaceProgram(BpfObject program) throws SystemCallException {
        try (NativeMemory memory = NativeMemory.allocate(SCRATCH_BYTES)) {
            memory.bytes().putInt(fd).putInt(program.fd);
            call(LINK_UPDATE, memory, "replace a BPF program");
        }
    }

    private BpfObject link(int deviceIndex, int hook, int flags, String action) throws SystemCallException {
        try (NativeMemory memory = NativeMemory.allocate(SCRATCH_BYTES)) {
            memory.bytes().putInt(fd).putInt(deviceIndex).putInt(hook).putInt(flags);
            return new BpfObject(call(LINK_CREATE, memory, action));
        }
    }

    public void put(byte[] key, int value) throws SystemCallException {
        try (NativeMemory memory = entry(key)) {
            int valueOffset = SCRATCH_BYTES - Integer.BYTES;
            memory.bytes().putInt(valueOffset, value).putLong(16, memory.address() + valueOffset);
            call(MAP_UPDATE, memory, "add to a BPF map");
        }
    }

    public void remove(byte[] key) throws SystemCallException {
        try (NativeMemory memory = entry(key)) {
            call(MAP_DELETE, memory, "remove from a BPF map");
        }
    }

    int fd() {
        return fd;
    }

    @Override
    public void close() {
        Libc.close(fd);
    }

    private NativeMemory entry(byte[] key) {
        NativeMemory memory = NativeMemory.allocate(SCRATCH_BYTES);
        memory.bytes()
                .putInt(0, fd)
                .putLong(8, memory.address() + ATTRIBUTE_BYTES)
                .put(ATTRIBUTE_BYTES, key);
        return memory;
    }

    private static int call(int command, NativeMemory attributes, String action) throws SystemCallException {
        return Errno.check(Syscall.BPF.call(command, attributes.address(), ATTRIBUTE_BYTES), action);
    }
}
