package org.prorata.nic.bpf;

import static org.prorata.nic.bpf.Assembler.Register.R0;
import static org.prorata.nic.bpf.Assembler.Register.R1;
import static org.prorata.nic.bpf.Assembler.Register.R10;
import static org.prorata.nic.bpf.Assembler.Register.R2;
import static org.prorata.nic.bpf.Assembler.Register.R3;
import static org.prorata.nic.bpf.Assembler.Register.R4;
import static org.prorata.nic.bpf.Assembler.Register.R6;
import static org.prorata.nic.bpf.Assembler.Width.BITS_16;
import static org.prorata.nic.bpf.Assembler.Width.BITS_32;
import static org.prorata.nic.bpf.Assembler.Width.BITS_64;
import static org.prorata.nic.bpf.Assembler.Width.BITS_8;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.prorata.core.header.Ethernet;
import org.prorata.core.header.Ipv4;
import org.prorata.core.header.Ipv6;
import org.prorata.nic.device.HostAddresses;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;

/** Tells the host's own traffic from transit traffic, in a BPF program. The map's keys are IPv6 or IPv4-mapped. */
public final class HostTraffic implements AutoCloseable {
    private static final int KEY_BYTES = 16;
    private static final int MAP_LOOKUP = 1;
    private static final int MAP_TYPE_HASH = 1;
    private static final int MAP_TYPE_ARRAY = 2;
    private static final int MAX_ADDRESSES = 4096;

    private final BpfObject map = BpfObject.map(MAP_TYPE_HASH, KEY_BYTES, MAX_ADDRESSES);
    /** Marks each byte that an address has ever ended with, which spares most transit packets the hashing. */
    private final BpfObject lastBytes = BpfObject.map(MAP_TYPE_ARRAY, Integer.BYTES, 1 << Byte.SIZE);

    private final Set<InetAddress> held = new HashSet<>();

    /** It knows no address until the first {@link #refresh}. */
    public HostTraffic() throws SystemCallException {}

    /** Catches up with the host's addresses, and says whether it could. */
    public boolean follow() {
        try {
            refresh();
            return true;
        } catch (IOException e) {
            // Opening the device again either cures this or reports it.
            return false;
        }
    }

    public void refresh() throws IOException {
        Set<InetAddress> current = HostAddresses.all();
        for (InetAddress address : List.copyOf(held)) {
            if (!current.contains(address)) {
                map.remove(key(address));
                held.remove(address);
            }
        }
        for (InetAddress address : current) {
            if (held.add(address)) {
                byte[] key = key(address);
                map.put(key, 1);
                lastBytes.put(
                        Socket.struct(Integer.BYTES)
                                .putInt(key[KEY_BYTES - 1] & 0xff)
                                .array(),
                        1);
            }
        }
    }

    /**
     * Adds code that ends the program with {@code verdict}, unless the frame is unicast IP for some other host.
     *
     * @param dataField where the program's context, which must be in R6, points at the frame's start
     * @param endField the same for its end
     */
    public void letThrough(Assembler program, int dataField, int endField, int verdict) {
        int ip = Ethernet.HEADER_BYTES;
        int key = -KEY_BYTES;
        program.load(BITS_32, R2, R6, dataField).load(BITS_32, R3, R6, endField);
        program.move(R4, R2).add(R4, ip + Ipv4.HEADER_BYTES).jumpIfAbove(R4, R3, "host");
        program.load(BITS_8, R4, R2, 0).jumpIfAnySet(R4, 1, "host");
        program.load(BITS_16, R4, R2, Ethernet.TYPE).jumpIfDifferent(R4, swapped(Ethernet.TYPE_IPV4), "not IPv4");
        program.store(BITS_64, R10, key, 0).store(BITS_32, R10, key + 8, 0xffff_0000);
        program.load(BITS_32, R4, R2, ip + Ipv4.DESTINATION).store(BITS_32, R10, key + 12, R4);
        program.jump("look up");

        program.label("not IPv4").jumpIfDifferent(R4, swapped(Ethernet.TYPE_IPV6), "host");
        program.move(R4, R2).add(R4, ip + Ipv6.HEADER_BYTES).jumpIfAbove(R4, R3, "host");
        program.load(BITS_64, R4, R2, ip + Ipv6.DESTINATION).store(BITS_64, R10, key, R4);
        program.load(BITS_64, R4, R2, ip + Ipv6.DESTINATION + 8).store(BITS_64, R10, key + 8, R4);

        int lastByte = key - Integer.BYTES;
        program.label("look up").load(BITS_8, R4, R10, key + KEY_BYTES - 1).store(BITS_32, R10, lastByte, R4);
        program.loadMap(R1, lastBytes)
                .move(R2, R10)
                .add(R2, lastByte)
                .call(MAP_LOOKUP)
                .jumpIfEqual(R0, 0, "transit");
        program.load(BITS_32, R4, R0, 0).jumpIfEqual(R4, 0, "transit");
        program.loadMap(R1, map).move(R2, R10).add(R2, key);
        program.call(MAP_LOOKUP).jumpIfEqual(R0, 0, "transit");
        program.label("host").move(R0, verdict).exit().label("transit");
    }

    private static int swapped(int word) {
        return Character.reverseBytes((char) word);
    }

    private static byte[] key(InetAddress address) {
        byte[] bytes = address.getAddress();
        return ByteBuffer.allocate(KEY_BYTES)
                .putInt(8, 0xffff)
                .put(KEY_BYTES - bytes.length, bytes)
                .array();
    }

    @Override
    public void close() {
        map.close();
        lastBytes.close();
    }
}
