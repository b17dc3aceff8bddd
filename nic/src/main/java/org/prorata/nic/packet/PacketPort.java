package org.prorata.nic.packet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.prorata.core.header.Ethernet;
import org.prorata.core.packet.DropReason;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.packet.SuperFrame;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.NativeMemory;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;
import org.prorata.nic.offload.Checksums;
import org.prorata.nic.offload.Segmenter;
import org.prorata.nic.offload.SuperFramePool;
import org.prorata.nic.port.DevicePort;
import org.prorata.nic.port.FrameSender;
import org.prorata.nic.port.Inbox;
import org.prorata.nic.port.WallClock;

/**
 * Receives from a TPACKET_V2 ring. Version 3 would hold frames back until a block closes. A frame too long for its
 * slot is also queued whole on the socket, and read from there.
 */
final class PacketPort extends DevicePort {
    private static final int PACKET_RX_RING = 5;
    private static final int PACKET_STATISTICS = 6;
    private static final int PACKET_COPY_THRESH = 7;
    private static final int PACKET_OUTGOING = 4;

    private static final int SLOTS = 4096;
    private static final int SLOT_BYTES = 2048;
    private static final int LONG_FRAMES_BYTES = 8 << 20;

    // struct tpacket2_hdr, followed by a struct sockaddr_ll.
    private static final int LENGTH = 4;
    private static final int CAPTURED = 8;
    private static final int FRAME_OFFSET = 12;
    private static final int SECONDS = 16;
    private static final int NANOS = 20;
    private static final int VLAN_TCI = 24;
    private static final int VLAN_TPID = 26;
    private static final int PROTOCOL = 34;
    private static final int PACKET_TYPE = 42;
    private static final int STATUS_USER = 1;
    private static final int STATUS_COPY = 2;
    private static final int STATUS_VLAN = 0x10;

    /** A long frame is read in after room for the header that it may lack. */
    private static final int LONG_FRAME = Ethernet.HEADER_BYTES + OffloadHeader.BYTES;

    private static final VarHandle STATUS = MethodHandles.byteBufferViewVarHandle(int[].class, ByteOrder.nativeOrder());

    private final Socket socket;
    private final WallClock clock;
    private final ByteBuffer ring;
    private final ByteBuffer ringFrames;
    private final NativeMemory longFrame;
    private final ByteBuffer longFrameBytes;
    private final Checksums checksums = new Checksums();
    private final Segmenter segmenter = new Segmenter(inbox);
    private final SuperFramePool superFrames = new SuperFramePool();
    private final boolean headerless;
    private volatile int mtu;
    private int slot;

    private PacketPort(
            DeviceInfo device,
            PacketPool pool,
            Socket socket,
            NativeMemory ring,
            FrameSender sender,
            Resources resources) {
        super(new Inbox(pool), List.of(socket), sender, resources);
        this.socket = socket;
        this.ring = ring.bytes();
        this.ringFrames = ring.bytes().duplicate().order(ByteOrder.BIG_ENDIAN);
        this.clock = resources.add(new WallClock());
        this.longFrame = resources.add(NativeMemory.allocate(LONG_FRAME + Segmenter.MAX_FRAME_BYTES));
        this.longFrameBytes = longFrame.bytes().duplicate().order(ByteOrder.BIG_ENDIAN);
        this.headerless = device.isHeaderless();
        this.mtu = device.mtu();
    }

    /** {@code sender} must stay open until the port has closed. */
    static PacketPort open(DeviceInfo device, PacketPool pool, FrameSender sender) throws SystemCallException {
        try (Resources resources = new Resources()) {
            Socket socket = resources.add(PacketSockets.open());
            socket.set(PacketSockets.SOL_PACKET, PACKET_COPY_THRESH, 1, "ask for long frames");
            socket.enlargeBuffers(LONG_FRAMES_BYTES);
            PacketSockets.ignoreOutgoing(socket);
            NativeMemory ring = resources.add(PacketSockets.mapRing(socket, PACKET_RX_RING, SLOTS, SLOT_BYTES));

            PacketSockets.bind(socket, device, PacketSockets.ALL_PROTOCOLS);
            return new PacketPort(device, pool, socket, ring, sender, resources.keep());
        }
    }

    /** Any thread may tell it. */
    void setMtu(int mtu) {
        this.mtu = mtu;
    }

    @Override
    protected void fillInbox(long nowNanos) {
        while (inbox.hasRoom()) {
            int status = (int) STATUS.getAcquire(ring, slot);
            if ((status & STATUS_USER) == 0) {
                return;
            }
            long seconds = Integer.toUnsignedLong(ring.getInt(slot + SECONDS));
            inbox.arrivedAt(clock.toNanoTime(seconds, ring.getInt(slot + NANOS), nowNanos));
            readSlot(status);
            STATUS.setRelease(ring, slot, 0);
            slot = (slot + SLOT_BYTES) & (SLOTS * SLOT_BYTES - 1);
        }
    }

    private void readSlot(int status) {
        int length = ring.getInt(slot + LENGTH);
        int frame = slot + ring.getChar(slot + FRAME_OFFSET);
        int offload = frame - OffloadHeader.BYTES;
        boolean queued = (status & STATUS_COPY) != 0;
        SuperFrame keeper = queued && ring.get(offload + OffloadHeader.GSO_TYPE) != 0
                ? superFrames.take(LONG_FRAME + length)
                : null;
        boolean read = queued && readLongFrame(keeper) == OffloadHeader.BYTES + length;
        if (ring.get(slot + PACKET_TYPE) != PACKET_OUTGOING) {
            if (length > Segmenter.MAX_FRAME_BYTES) {
                inbox.lose(DropReason.OVERSIZE, 1);
            } else if (read) {
                accept(keeper == null ? longFrameBytes : keeper.memory(), LONG_FRAME, length, offload, status, keeper);
            } else if (ring.getInt(slot + CAPTURED) == length) {
                accept(ringFrames, frame, length, offload, status, null);
            } else {
                inbox.lose(DropReason.KERNEL_OVERRUN, 1);
            }
        }
        if (keeper != null) {
            keeper.release();
        }
    }

    private long readLongFrame(@Nullable SuperFrame keeper) {
        int skippedBytes = LONG_FRAME - OffloadHeader.BYTES;
        long address = (keeper == null ? longFrame.address() : keeper.address()) + skippedBytes;
        int roomBytes = (keeper == null ? longFrameBytes : keeper.memory()).capacity() - skippedBytes;
        long bytes = Libc.recv(socket.fd(), address, roomBytes, Libc.MSG_DONTWAIT);
        // A pending "link down" comes in place of the frame, which would leave the queue behind the ring for ever.
        return bytes >= 0 ? bytes : Libc.recv(socket.fd(), address, roomBytes, Libc.MSG_DONTWAIT);
    }

    private void accept(
            ByteBuffer source, int givenStart, int givenLength, int offload, int status, @Nullable SuperFrame keeper) {
        boolean unfinished = (ring.get(offload + OffloadHeader.FLAGS) & OffloadHeader.NEEDS_CHECKSUM) != 0;
        int segmentBytes =
                ring.get(offload + OffloadHeader.GSO_TYPE) == 0 ? 0 : ring.getChar(offload + OffloadHeader.GSO_SIZE);
        int checksumField = ring.getChar(offload + OffloadHeader.CHECKSUM_FIELD);
        int checksumStart = ring.getChar(offload + OffloadHeader.CHECKSUM_START);
        // What is added overwrites the offload header, which has been read.
        int addedBytes = headerless
                ? addHeader(source, givenStart)
                : (status & STATUS_VLAN) != 0 ? addTag(source, givenStart) : 0;
        int start = givenStart - addedBytes;
        int length = givenLength + addedBytes;
        checksumStart += addedBytes;
        if (keeper != null) {
            segmenter.segmentInPlace(keeper, start, length, segmentBytes, unfinished ? checksumStart : 0);
            return;
        }
        if (segmentBytes > 0) {
            segmenter.segment(source, start, length, segmentBytes, unfinished ? checksumStart : 0);
            return;
        }
        // Some drivers join frames without saying how long the pieces were.
        if (length > Ethernet.HEADER_BYTES + mtu && segmenter.segmentByGuess(source, start, length, mtu)) {
            return;
        }
        Packet packet = inbox.take(length);
        if (packet != null) {
            packet.copyFrom(0, source, start, length);
            if (unfinished) {
                checksums.finish(packet, checksumStart, checksumField);
            }
            inbox.deliver(packet);
        }
    }

    /** Puts back the VLAN tag that the kernel took out, and returns its length. */
    private int addTag(ByteBuffer source, int untaggedStart) {
        int start = untaggedStart - Ethernet.TAG_BYTES;
        source.putLong(start, source.getLong(untaggedStart)).putInt(start + 8, source.getInt(untaggedStart + 8));
        source.putInt(start + Ethernet.TYPE, ring.getChar(slot + VLAN_TPID) << 16 | ring.getChar(slot + VLAN_TCI));
        return Ethernet.TAG_BYTES;
    }

    /** Makes a frame of a bare packet, with addresses of zero, and returns the header's length. */
    private int addHeader(ByteBuffer source, int packetStart) {
        int start = packetStart - Ethernet.HEADER_BYTES;
        source.putLong(start, 0)
                .putInt(start + 8, 0)
                .putChar(start + Ethernet.TYPE, ringFrames.getChar(slot + PROTOCOL));
        return Ethernet.HEADER_BYTES;
    }

    @Override
    protected void countKernelLosses() {
        int drops = socket.get(PacketSockets.SOL_PACKET, PACKET_STATISTICS, 8).getInt(4);
        inbox.lose(DropReason.KERNEL_OVERRUN, Integer.toUnsignedLong(drops));
    }
}
