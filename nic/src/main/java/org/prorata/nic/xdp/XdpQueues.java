package org.prorata.nic.xdp;

import java.util.ArrayList;
import java.util.List;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.plan.RouterPlan;
import org.prorata.nic.bpf.BpfObject;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.Errno;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.Socket;
import org.prorata.nic.libc.SystemCallException;
import org.prorata.nic.packet.PacketSender;
import org.prorata.nic.packet.SendOnlyPort;
import org.prorata.nic.port.DevicePort;
import org.prorata.nic.port.FrameSender;

/** Binds a socket to each receive queue of one device, and deals the sockets out to the workers. */
final class XdpQueues implements AutoCloseable {
    private static final int MAP_TYPE_XSKMAP = 17;

    /**
     * For each socket the kernel keeps a record of every buffer in its memory. If all queues shared one, that would grow
     * with the square of their number, so those past this many get a small memory each.
     */
    private static final int SHARING_QUEUES = 8;

    private final XdpLayout layout;
    private final List<PacketPool> overflow;
    private final int firstWorker;
    private final Resources owner;
    private final int sharingQueues;
    private final Umem shared;
    private final BpfObject socketMap;
    private final List<XdpSocket> sockets = new ArrayList<>();

    /** The sockets and ports go to {@code owner}. Closing this closes only the map. */
    XdpQueues(
            DeviceInfo device,
            XdpLayout layout,
            SharedMemories memories,
            List<PacketPool> overflow,
            int firstWorker,
            Resources owner)
            throws SystemCallException {
        this.layout = layout;
        this.overflow = overflow;
        this.firstWorker = firstWorker;
        this.owner = owner;
        int workers = overflow.size();
        int mostQueues = Math.max(device.details().allocatedReceiveQueues(), device.receiveQueues());
        socketMap = BpfObject.map(MAP_TYPE_XSKMAP, Integer.BYTES, mostQueues);
        // A worker sends on its first queue, which must therefore share.
        int queuesEach = (Math.min(device.receiveQueues(), SHARING_QUEUES) + workers - 1) / workers;
        sharingQueues = queuesEach * workers;
        shared = memories.reserve(layout.bufferBytes(), queuesEach * layout.ringSize(), owner);
    }

    BpfObject socketMap() {
        return socketMap;
    }

    int count() {
        return sockets.size();
    }

    /** Binds the queues that have no socket yet. If the device does not count them, the kernel's refusal does. */
    void bindAll(DeviceInfo device) throws SystemCallException {
        for (int queue = sockets.size(); queue < device.receiveQueues(); queue++) {
            try (Resources resources = new Resources()) {
                Umem umem = queue < sharingQueues ? shared : resources.add(Umem.forOneQueue(layout));
                XdpSocket socket = new XdpSocket(device, queue, umem, layout, resources);
                socketMap.put(Socket.struct(Integer.BYTES).putInt(queue).array(), socket.socket.fd());
                sockets.add(socket);
                owner.add(resources.keep());
            } catch (SystemCallException e) {
                if (queue > 0 && device.queues().isEmpty() && e.errno() == Errno.EINVAL) {
                    return;
                }
                throw e;
            }
        }
    }

    /** One for each worker. They are closed before the sockets, and so wait for a worker that is using those. */
    List<DevicePort> openPorts(DeviceInfo device, RouterPlan.Mode mode) throws SystemCallException {
        List<DevicePort> ports = new ArrayList<>();
        for (int worker = 0; worker < overflow.size(); worker++) {
            ports.add(owner.add(openPort(device, mode, worker)));
        }
        return ports;
    }

    @Override
    public void close() {
        socketMap.close();
    }

    private DevicePort openPort(DeviceInfo device, RouterPlan.Mode mode, int worker) throws SystemCallException {
        List<XdpSocket> own = sockets.stream()
                .filter(socket -> (firstWorker + socket.queue) % overflow.size() == worker)
                .toList();
        if (own.isEmpty()) {
            return SendOnlyPort.open(device, mode, overflow.get(worker));
        }
        try (Resources resources = new Resources()) {
            // The kernel ignores, without a word, a socket that sends on a queue which only receives.
            XdpSocket first = own.get(0);
            FrameSender sender =
                    first.queue < device.queues().map(DeviceInfo.Queues::send).orElse(1)
                            ? new XdpSender(first, shared.pool(worker), layout.multiBuffer())
                            : PacketSender.open(device, mode, resources);
            return new XdpPort(own, sender, worker, overflow.get(worker), layout, device.mtu(), resources.keep());
        }
    }
}
