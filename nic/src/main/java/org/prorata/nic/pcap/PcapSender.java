package org.prorata.nic.pcap;

import java.util.concurrent.atomic.AtomicLong;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.packet.Port;
import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.NativeMemory;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.packet.SendBacklog;
import org.prorata.nic.port.FrameSender;

/** Sends through libpcap, which makes a system call for each frame. */
final class PcapSender implements FrameSender, AutoCloseable {
    private final long handleAddress;
    private final SendBacklog backlog;
    private final NativeMemory frame = NativeMemory.allocate(PacketPool.JUMBO_BUFFER_BYTES);
    private final AtomicLong refusals = new AtomicLong();

    PcapSender(long handleAddress, Socket socket) {
        this.handleAddress = handleAddress;
        this.backlog = new SendBacklog(socket);
    }

    @Override
    public int send(Packet[] packets, int offset, int count) {
        for (int sent = 0; sent < count; sent++) {
            Packet packet = packets[offset + sent];
            frame.bytes().put(0, packet.memory(), packet.memoryOffset(), packet.length());
            if (Libpcap.pcap_inject(handleAddress, frame.address(), packet.length()) < 0) {
                refusals.incrementAndGet();
                return sent > 0 || backlog.isBusy(Errno.last()) ? sent : Port.REFUSED;
            }
            backlog.add(packet.length());
            packet.release();
        }
        return count;
    }

    @Override
    public long unsentBytes() {
        return backlog.unsentBytes();
    }

    @Override
    public long refusals() {
        return refusals.get();
    }

    @Override
    public void close() {
        frame.close();
    }
}
