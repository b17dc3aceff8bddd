package org.prorata.nic.xdp;

import java.util.List;
import org.prorata.core.packet.DropReason;
import org.prorata.core.packet.PacketPool;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.port.DevicePort;
import org.prorata.nic.port.FrameSender;
import org.prorata.nic.port.Inbox;

/** One worker's queues of a device. */
final class XdpPort extends DevicePort {
    private final XdpSocket[] sockets;
    private final XdpReceiver[] receivers;
    private int first;

    /** {@code overflow} takes the frames that are too long for a socket's memory, or that find it nearly full. */
    XdpPort(
            List<XdpSocket> sockets,
            FrameSender sender,
            int worker,
            PacketPool overflow,
            XdpLayout layout,
            int mtu,
            Resources resources) {
        super(new Inbox(overflow), sockets.stream().map(socket -> socket.socket).toList(), sender, resources);
        this.sockets = sockets.toArray(XdpSocket[]::new);
        this.receivers = sockets.stream()
                .map(socket -> new XdpReceiver(socket, socket.umem.pool(worker), inbox, layout, mtu))
                .toArray(XdpReceiver[]::new);
    }

    @Override
    protected void fillInbox(long nowNanos) {

        if (receivers.length == 1) {
            receivers[0].receive(Integer.MAX_VALUE, nowNanos);
        } else {
            mergeQueues(nowNanos);
        }
        for (XdpReceiver receiver : receivers) {
            receiver.refill();
        }
    }

    private void mergeQueues(long nowNanos) {
        // Taking the oldest frame each time keeps arrival times true, and lets no queue starve another.
        while (inbox.hasRoom()) {
            XdpReceiver oldest = null;
            long oldestNanos = 0;
            for (int i = 0; i < receivers.length; i++) {
                XdpReceiver receiver = receivers[(first + i) % receivers.length];
                if (receiver.hasFrame() && (oldest == null || receiver.nextArrivalNanos(nowNanos) - oldestNanos < 0)) {
                    oldest = receiver;
                    oldestNanos = receiver.nextArrivalNanos(nowNanos);
                }
            }
            if (oldest == null) {
                break;
            }
            oldest.receive(1, nowNanos);
        }
        first = (first + 1) % receivers.length;
    }

    @Override
    protected void countKernelLosses() {
        for (XdpSocket socket : sockets) {
            inbox.lose(DropReason.KERNEL_OVERRUN, socket.newDrops());
        }
    }
}
