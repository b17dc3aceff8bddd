package org.prorata.nic.packet;

import java.util.List;
import org.prorata.core.packet.PacketPool;
import org.prorata.core.plan.RouterPlan;
import org.prorata.nic.device.DeviceInfo;
import org.prorata.nic.libc.Resources;
import org.prorata.nic.libc.SystemCallException;
import org.prorata.nic.port.DevicePort;
import org.prorata.nic.port.FrameSender;
import org.prorata.nic.port.Inbox;

/** For a worker that receives nothing from a device, but may still own its link. */
public final class SendOnlyPort extends DevicePort {
    private SendOnlyPort(PacketPool pool, FrameSender sender, Resources resources) {
        super(new Inbox(pool), List.of(), sender, resources);
    }

    public static SendOnlyPort open(DeviceInfo device, RouterPlan.Mode mode, PacketPool pool)
            throws SystemCallException {
        try (Resources resources = new Resources()) {
            return new SendOnlyPort(pool, PacketSender.open(device, mode, resources), resources.keep());
        }
    }

    @Override
    protected void fillInbox(long nowNanos) {}

    @Override
    protected void countKernelLosses() {}
}
