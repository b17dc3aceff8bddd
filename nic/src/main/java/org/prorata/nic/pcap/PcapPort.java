package org.prorata.nic.pcap;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.pcap4j.core.NotOpenException;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapNativeException;
import org.prorata.core.packet.DropReason;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.plan.RouterPlan;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.Libc;
import org.prorata.nic.libc.NativeMemory;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.offload.Segmenter;
import org.prorata.nic.offload.UnflaggedFrames;
import org.prorata.nic.packet.PacketSockets;
import org.prorata.nic.packet.TaggedFrameSender;
import org.prorata.nic.port.DevicePort;
import org.prorata.nic.port.FrameSender;
import org.prorata.nic.port.Inbox;
import org.prorata.nic.port.WallClock;

/** A non-blocking pcap4j handle. */
final class PcapPort extends DevicePort {
    private static final int BUFFER_BYTES = 8 << 20;

    // The scratch memory holds libpcap's two answers, a struct pcap_pkthdr, and a frame.
    private static final int HEADER_POINTER = 0;
    private static final int FRAME_POINTER = 8;
    private static final int SECONDS = 16;
    private static final int NANOS = 24;
    private static final int CAPTURED = 32;
    private static final int LENGTH = 36;
    private static final int HEADER_BYTES = 24;
    private static final int FRAME = 64;

    private final PcapHandle handle;
    private final long handleAddress;
    private final NativeMemory scratch;
    private final ByteBuffer scratchFrame;
    private final WallClock clock;
    private final UnflaggedFrames frames;
    private int reportedDrops;

    private PcapPort(
            PcapHandle handle, Socket socket, PacketPool pool, int mtu, FrameSender sender, Resources resources) {
        super(new Inbox(pool), List.of(socket), sender, resources);
        this.handle = handle;
        this.handleAddress = Libpcap.address(handle);
        this.scratch = resources.add(NativeMemory.allocate(FRAME + Segmenter.MAX_FRAME_BYTES));
        this.scratchFrame = scratch.bytes().duplicate().order(ByteOrder.BIG_ENDIAN);
        this.clock = resources.add(new WallClock());
        this.frames = new UnflaggedFrames(inbox, mtu);
    }

    static PcapPort open(DeviceInfo device, RouterPlan.Mode mode, PacketPool pool, int snapBytes) throws IOException {
        Libpcap.load();
        try (Resources resources = new Resources()) {
            PcapHandle handle = resources.add(new PcapHandle.Builder(device.name())
                    .snaplen(snapBytes)
                    .bufferSize(BUFFER_BYTES)
                    .immediateMode(true)
                    .timestampPrecision(PcapHandle.TimestampPrecision.NANO)
                    .build());
            handle.setDirection(PcapHandle.PcapDirection.IN);
            handle.setBlockingMode(PcapHandle.BlockingMode.NONBLOCKING);
            Socket socket = resources.add(Socket.borrow(Libpcap.pcap_get_selectable_fd(Libpcap.address(handle))));
            PacketSockets.ignoreOutgoing(socket);
            socket.enlargeBuffers(BUFFER_BYTES);
            FrameSender sender = resources.add(new PcapSender(Libpcap.address(handle), socket));
            if (mode == RouterPlan.Mode.BRIDGE) {
                sender = resources.add(new TaggedFrameSender(device, sender));
            }
            return new PcapPort(handle, socket, pool, device.mtu(), sender, resources.keep());
        } catch (PcapNativeException | NotOpenException e) {
            throw new IOException("libpcap cannot open it: " + e.getMessage(), e);
        }
    }

    @Override
    protected void fillInbox(long nowNanos) {
        long base = scratch.address();
        ByteBuffer answer = scratch.bytes();
        while (inbox.hasRoom()
                && Libpcap.pcap_next_ex(handleAddress, base + HEADER_POINTER, base + FRAME_POINTER) == 1) {
            Libc.memcpy(base + SECONDS, answer.getLong(HEADER_POINTER), HEADER_BYTES);
            inbox.arrivedAt(clock.toNanoTime(answer.getLong(SECONDS), answer.getLong(NANOS), nowNanos));
            int length = answer.getInt(LENGTH);
            if (answer.getInt(CAPTURED) < length || length > Segmenter.MAX_FRAME_BYTES) {
                inbox.lose(DropReason.OVERSIZE, 1);
            } else {
                Libc.memcpy(base + FRAME, answer.getLong(FRAME_POINTER), length);
                frames.accept(scratchFrame, FRAME, length);
            }
        }
    }

    @Override
    protected void countKernelLosses() {
        try {
            int drops = (int) handle.getStats().getNumPacketsDropped();
            inbox.lose(DropReason.KERNEL_OVERRUN, Integer.toUnsignedLong(drops - reportedDrops));
            reportedDrops = drops;
        } catch (PcapNativeException | NotOpenException e) {
            // The device has gone, and its count with it.
        }
    }
}
