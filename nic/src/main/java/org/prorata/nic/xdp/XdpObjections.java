package org.prorata.nic.xdp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.prorata.core.plan.RouterPlan;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.device.HostAddresses;
import org.prorata.nic.device.KernelVersion;
import org.prorata.nic.device.Offload;

/** Why AF_XDP is not to be used on a device, judged from its answers alone. Each reason completes "not xdp: …". */
public final class XdpObjections {
    /** What the kernel gives a device unasked. These hold frames only while the NIC is busy. */
    private static final Set<String> DEFAULT_QDISCS =
            Set.of("", "noop", "noqueue", "mq", "pfifo_fast", "fq_codel", "fq");

    private XdpObjections() {}

    /** Why it cannot work, even if it is asked for by name. */
    public static Optional<String> fatal(DeviceInfo device) {
        if (device.isHeaderless()) {
            return Optional.of("it needs an Ethernet header, and this device has none");
        }
        if (!device.physical()
                && !device.isVeth()
                && !device.details().kind().equals("tun")
                && !KernelVersion.isAtLeast(6, 6)) {
            return Optional.of("before Linux 6.6 it would lose the super-frames that this virtual device may deliver");
        }
        return device.details().takesSuperFrames()
                ? Optional.of("it would lose the super-frames that this tap delivers")
                : Optional.empty();
    }

    /** Why it might lose or change something, so that {@code auto} passes it over. */
    public static Optional<String> doubt(DeviceInfo device, RouterPlan.Mode mode) {
        return fatal(device)
                .or(() -> Optional.ofNullable(firstDoubt(device, mode)))
                .or(() -> bypassedQdisc(device));
    }

    /** AF_XDP hands frames straight to the driver. */
    public static Optional<String> bypassedQdisc(DeviceInfo device) {
        String qdisc = device.details().qdisc();
        return DEFAULT_QDISCS.contains(qdisc)
                ? Optional.empty()
                : Optional.of("it would bypass the device's " + qdisc + " qdisc");
    }

    /** Like {@link #doubt}, for what the device's answers do not show. */
    public static Optional<String> fromHost(DeviceInfo device) throws IOException {
        if (hasShiftedClock()) {
            return Optional.of("its arrival times would be wrong in this time namespace");
        }
        return HostAddresses.on(device)
                .map(address -> "it would cut off the host's address " + address.getHostAddress());
    }

    private static @Nullable String firstDoubt(DeviceInfo device, RouterPlan.Mode mode) {
        if (mode == RouterPlan.Mode.HOST) {
            return "it would briefly take traffic for each new address of the host";
        }
        if (device.coalesces()) {
            return "it would lose the super-frames that this device makes";
        }
        boolean stripsTags = device.offloads().contains(Offload.VLAN_STRIPPING)
                || device.offloads().contains(Offload.SERVICE_VLAN_STRIPPING);
        // A veth only carries tags beside the frame for a VLAN device at its other end, which a router ignores.
        if (stripsTags && (mode == RouterPlan.Mode.BRIDGE || !device.isVeth())) {
            return "it cannot see the VLAN tags that this device strips";
        }
        if (!device.physical() && !device.isVeth()) {
            return "this virtual device may deliver super-frames, which it would lose";
        }
        return device.queues().isEmpty() ? "the device does not say how many queues it has" : null;
    }

    private static boolean hasShiftedClock() throws IOException {
        Path offsets = Path.of("/proc/self/timens_offsets");
        return Files.exists(offsets)
                && Files.readAllLines(offsets).stream().anyMatch(line -> line.matches("monotonic.*[1-9].*"));
    }
}
