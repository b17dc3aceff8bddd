package org.prorata.nic.device;

import org.prorata.nic.netlink.LinkDetails;

/** Turns a device's own counts of lost frames into those that it lost on the router's behalf. */
public final class DeviceLosses {
    private final boolean hostSeesNothing;
    private final boolean hostSends;

    private LinkDetails.Losses last;
    private long refusedByLastLook;
    private long refusedByLookBefore;

    /**
     * Counts from these figures on.
     *
     * @param hostSeesNothing whether frames go straight from the NIC to the router. Only then is every one that is
     *     dropped on receipt the NIC's own doing, and older drivers count their overruns there.
     * @param hostSends whether the host's kernel has traffic of its own on the device, whose losses are not ours
     */
    public DeviceLosses(LinkDetails.Losses start, boolean hostSeesNothing, boolean hostSends) {
        this.last = start;
        this.hostSeesNothing = hostSeesNothing;
        this.hostSends = hostSends;
    }

    /** What has been lost since the last look. */
    public record Fresh(long overruns, long discardedFrames) {}

    /**
     * Takes the latest figures.
     *
     * @param refusedFrames how many the ports have seen the device refuse since the start, read after the figures
     */
    public Fresh look(LinkDetails.Losses now, long refusedFrames) {
        long overruns = rise(last.overruns(), now.overruns())
                + (hostSeesNothing ? rise(last.droppedOnReceipt(), now.droppedOnReceipt()) : 0);
        // The ports' count is read a moment after the device's, so a refusal may show here one look later than there.
        long explained = refusedFrames - refusedByLookBefore;
        long discarded = hostSends ? 0 : rise(explained, rise(last.droppedOnSending(), now.droppedOnSending()));
        last = now;
        refusedByLookBefore = refusedByLastLook;
        refusedByLastLook = refusedFrames;
        return new Fresh(overruns, discarded);
    }

    /** A NIC's reset may clear its counters. */
    private static long rise(long before, long after) {
        return Math.max(0, after - before);
    }
}
