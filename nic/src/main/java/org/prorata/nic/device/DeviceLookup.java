package org.prorata.nic.device;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.Set;
import org.prorata.core.address.MacAddress;
import org.prorata.core.link.LinkSpec;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.SystemCallException;
import org.prorata.nic.netlink.LinkDetails;
import org.prorata.nic.netlink.NetlinkSocket;

/** Asks the kernel about devices. */
public final class DeviceLookup implements AutoCloseable {
    private static final int SIOCGIFFLAGS = 0x8913;
    private static final int SIOCGIFMTU = 0x8921;
    private static final int SIOCGIFHWADDR = 0x8927;
    private static final int SIOCGIFINDEX = 0x8933;
    private static final int ETHTOOL_GSET = 1;
    private static final int ETHTOOL_GDRVINFO = 3;
    private static final int ETHTOOL_GLINK = 0xa;
    private static final int ETHTOOL_GRINGPARAM = 0x10;
    private static final int ETHTOOL_GCHANNELS = 0x3c;
    private static final int IFF_RUNNING = 0x40;
    private static final int BUS_NAME = 100;
    private static final int VALUE = DeviceControl.VALUE;

    private static final Set<String> NO_BUS = Set.of("", "N/A");

    private final String name;
    private final DeviceControl device;
    private final NetlinkSocket netlink;

    /** Keeps its sockets open, for looking at a device again and again. The name must be one that {@link #find} knows. */
    public DeviceLookup(String name) throws SystemCallException {
        this.name = name;
        try (Resources opening = new Resources()) {
            device = opening.add(new DeviceControl(name));
            netlink = NetlinkSocket.open();
            opening.keep();
        }
    }

    /** The device of this name in the process's own network namespace. It needs no privilege. */
    public static Optional<DeviceInfo> find(String name) {
        // The kernel would cut such a name short and answer for another device.
        if (name.getBytes(StandardCharsets.UTF_8).length >= VALUE || name.contains(":") || name.contains("\0")) {
            return Optional.empty();
        }
        try (DeviceLookup lookup = new DeviceLookup(name)) {
            return lookup.current();
        } catch (SystemCallException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The device that has the name now. */
    public Optional<DeviceInfo> current() {
        Optional<Integer> index = device.ask(SIOCGIFINDEX).map(answer -> answer.getInt(VALUE));
        try {
            return index.isEmpty()
                    ? Optional.empty()
                    : netlink.describe(index.get()).flatMap(details -> describe(index.get(), details));
        } catch (SystemCallException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        netlink.close();
        device.close();
    }

    /** Like {@link #find}, but a missing device is an error that says what to do. */
    public static DeviceInfo require(String name) throws IOException {
        return find(name)
                .orElseThrow(() -> new IOException("there is no network device named " + name
                        + "; `ip link` lists the devices of this namespace"));
    }

    private Optional<DeviceInfo> describe(int index, LinkDetails details) {
        Optional<Integer> mtu = device.ask(SIOCGIFMTU).map(answer -> answer.getInt(VALUE));
        Optional<ByteBuffer> address = device.ask(SIOCGIFHWADDR);
        if (mtu.isEmpty() || address.isEmpty()) {
            return Optional.empty();
        }
        LinkType type = new LinkType(address.get().getChar(VALUE));
        long mac = type.equals(LinkType.ETHERNET)
                ? address.get().duplicate().order(ByteOrder.BIG_ENDIAN).getLong(VALUE) & MacAddress.BROADCAST
                : 0;
        boolean physical = details.kind().isEmpty()
                && device.ethtool(ETHTOOL_GDRVINFO)
                        .filter(answer -> !NO_BUS.contains(DeviceControl.text(answer, BUS_NAME)))
                        .isPresent();
        long speed = physical ? bitsPerSecond() : LinkSpec.UNLIMITED;
        return Optional.of(new DeviceInfo(
                name,
                index,
                type,
                mac,
                mtu.get(),
                isUp(),
                physical,
                speed,
                queues(),
                Offloads.active(device),
                details));
    }

    /** The flags can lag a second behind the carrier, so they are only the fallback. */
    private boolean isUp() {
        return device.ethtool(ETHTOOL_GLINK)
                .map(answer -> answer.getInt(4) != 0)
                .or(() -> device.ask(SIOCGIFFLAGS).map(answer -> (answer.getShort(VALUE) & IFF_RUNNING) != 0))
                .orElse(false);
    }

    private long bitsPerSecond() {
        int megabits = device.ethtool(ETHTOOL_GSET)
                .map(answer -> answer.getChar(28) << 16 | answer.getChar(12))
                .orElse(0);
        return megabits <= 0 || megabits == 0xffff ? LinkSpec.UNLIMITED : megabits * 1_000_000L;
    }

    private Optional<DeviceInfo.Queues> queues() {
        int ringFrames = device.ethtool(ETHTOOL_GRINGPARAM)
                .map(answer -> answer.getInt(20))
                .orElse(0);
        // A channel serves one direction, or is a combined one.
        return device.ethtool(ETHTOOL_GCHANNELS)
                .map(channels -> new DeviceInfo.Queues(
                        channels.getInt(20) + channels.getInt(32),
                        channels.getInt(24) + channels.getInt(32),
                        ringFrames))
                .filter(queues -> queues.receive() > 0);
    }
}
