package org.prorata.nic.netlink;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.prorata.core.address.IpAddress;
import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.NativeMemory;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;

/** An rtnetlink socket in this thread's network namespace. One thread uses it at a time. */
public final class NetlinkSocket implements AutoCloseable {
    /** The groups for links, neighbours, IPv4 and IPv6 addresses and routes, and next-hop objects. */
    private static final int ROUTING_GROUPS = 0x1 | 0x4 | 0x10 | 0x40 | 0x100 | 0x400 | 1 << 31;

    private static final int DATAGRAM_BYTES = 1 << 20;
    private static final int BUFFER_BYTES = 8 << 20;
    private static final int NLM_F_REQUEST = 1;
    private static final int NLM_F_DUMP = 0x300;
    private static final int NLM_F_CREATE = 0x400;
    private static final int NTF_USE = 1;
    private static final int ENOENT = 2;

    /** What the kernel can list, each with its request and the size of that request's body. */
    public enum Table {
        LINKS(18, 16),
        ADDRESSES(22, 8),
        NEIGHBOURS(30, 12),
        ROUTES(26, 12);

        private final int request;
        private final int bodyBytes;

        Table(int request, int bodyBytes) {
            this.request = request;
            this.bodyBytes = bodyBytes;
        }
    }

    private final Socket socket;
    private final NativeMemory memory = NativeMemory.allocate(DATAGRAM_BYTES);

    private NetlinkSocket(Socket socket) {
        this.socket = socket;
    }

    /** A socket for requests. */
    public static NetlinkSocket open() throws SystemCallException {
        return new NetlinkSocket(Socket.open(Libc.AF_NETLINK, Libc.SOCK_RAW, 0, "a netlink socket"));
    }

    /** A socket that hears of every change from now on. */
    public static NetlinkSocket subscribe() throws SystemCallException {
        NetlinkSocket events = open();
        try {
            events.socket.enlargeBuffers(BUFFER_BYTES);
            events.socket.bind(
                    Socket.struct(12).putShort(0, (short) Libc.AF_NETLINK).putInt(8, ROUTING_GROUPS));
            return events;
        } catch (SystemCallException e) {
            events.close();
            throw e;
        }
    }

    public Socket socket() {
        return socket;
    }

    /**
     * Hands over the messages of one datagram, without waiting.
     *
     * @return false if there was none
     * @throws SystemCallException with {@link Errno#ENOBUFS} if messages were lost
     */
    public boolean receive(Consumer<NetlinkMessage> consumer) throws SystemCallException {
        long length = Libc.recv(socket.fd(), memory.address(), DATAGRAM_BYTES, 0);
        if (length < 0 && Errno.last() == Errno.EAGAIN) {
            return false;
        }
        NetlinkParser.parse(memory.bytes().slice(0, Errno.check(length, "read from netlink")), consumer);
        return true;
    }

    /** Asks about one device, which needs no privilege. Empty if it has gone. */
    public Optional<LinkDetails> describe(int device) throws SystemCallException {
        send(Table.LINKS.request, 0, Socket.struct(Table.LINKS.bodyBytes).putInt(4, device));
        int length = Errno.check(Libc.recv(socket.fd(), memory.address(), DATAGRAM_BYTES, 0), "read from netlink");
        int bodyBytes = length - NetlinkParser.HEADER_BYTES;
        return bodyBytes > 0 && memory.bytes().getChar(4) == NetlinkParser.RTM_NEWLINK
                ? Optional.of(
                        LinkDetails.parse(Attributes.slice(memory.bytes(), NetlinkParser.HEADER_BYTES, bodyBytes)))
                : Optional.empty();
    }

    /** Lists a table, for all address families. */
    public void dump(Table table, Consumer<NetlinkMessage> consumer) throws SystemCallException {
        send(table.request, NLM_F_DUMP, Socket.struct(table.bodyBytes));
        AtomicInteger error = new AtomicInteger();
        // The kernel makes each part while the one before is being read, so there is never anything to wait for.
        for (boolean more = true; more; ) {
            more = receive(message -> {
                if (message instanceof NetlinkMessage.Done done) {
                    error.set(done.error());
                } else {
                    consumer.accept(message);
                }
            });
        }
        if (error.get() != 0 && error.get() != ENOENT) {
            throw new SystemCallException("list the host's " + table.name().toLowerCase(Locale.ROOT), error.get());
        }
    }

    /** Has the kernel treat a neighbour as if it had sent it a packet: resolve it if new, and probe it if stale. */
    public void useNeighbour(int device, IpAddress address) throws SystemCallException {
        int addressBytes = address.bits() / Byte.SIZE;
        ByteBuffer body = Socket.struct(NetlinkParser.NEIGHBOUR_BYTES + Attributes.HEADER_BYTES + addressBytes);
        body.put(0, (byte) (address.isIpv4() ? Attributes.AF_INET : Attributes.AF_INET6));
        body.putInt(4, device).put(10, (byte) NTF_USE).position(NetlinkParser.NEIGHBOUR_BYTES);
        body.putChar((char) (Attributes.HEADER_BYTES + addressBytes)).putChar((char) NetlinkParser.NDA_DST);
        body.order(ByteOrder.BIG_ENDIAN);
        if (address.isIpv4()) {
            body.putInt((int) address.low());
        } else {
            body.putLong(address.high()).putLong(address.low());
        }
        send(NetlinkParser.RTM_NEWNEIGH, NLM_F_CREATE, body);
        // Only a failure is answered, and that before the call returns.
        List<NetlinkMessage> answers = new ArrayList<>();
        if (receive(answers::add) && answers.get(0) instanceof NetlinkMessage.Done done) {
            throw new SystemCallException("have the kernel resolve " + address, done.error());
        }
    }

    @Override
    public void close() {
        socket.close();
        memory.close();
    }

    private void send(int type, int flags, ByteBuffer body) throws SystemCallException {
        int length = NetlinkParser.HEADER_BYTES + body.capacity();
        memory.bytes().putInt(0, length).putChar(4, (char) type).putChar(6, (char) (NLM_F_REQUEST | flags));
        memory.bytes().putLong(8, 0).put(NetlinkParser.HEADER_BYTES, body, 0, body.capacity());
        Errno.check(Libc.send(socket.fd(), memory.address(), length, 0), "write to netlink");
    }
}
