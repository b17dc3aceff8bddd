package org.prorata.core.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.prorata.core.engine.Frames.udp;
import static org.prorata.core.engine.Rig.LEFT;
import static org.prorata.core.engine.Rig.MILLI;
import static org.prorata.core.engine.Rig.RIGHT;
import static org.prorata.core.engine.Rig.SECOND;

import java.nio.ByteBuffer;
import java.util.OptionalLong;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.prorata.core.link.LinkSpec;
import org.prorata.core.packet.DropReason;
import org.prorata.core.plan.Device;
import org.prorata.core.plan.RouterPlan;

/** An overloaded link over a real line, with a worker that polls every 20 microseconds. */
class LineTest {
    private static final long RATE = 50_000_000;
    private static final long POLL_NANOS = 20_000;
    private static final long FULL_FRAME_NANOS = 1538 * 8 * SECOND / RATE;

    private final Rig rig = new Rig();
    private final Random random = new Random(1);
    private final ModelLine line = new ModelLine(RATE);
    private int[] ipLengths = {1500, 1500, 576, 40};
    private double load = 1.3;
    private double arrivalNanos;

    private void start(long delayNanos) {
        rig.link = new LinkSpec(RATE, 38, 1, delayNanos, 0, false);
        rig.qdisc = new PriorityQdisc(200);
        rig.wanPort = line;
        rig.apply();
    }

    /** Returns the share of the link's rate that was sent meanwhile. */
    private double run(long nanos, long pollNanos) {
        long bytesBefore = line.sentLineBytes;
        line.waitNanos.clear();
        for (long endNanos = rig.nowNanos + nanos; rig.nowNanos < endNanos; ) {
            rig.nowNanos += pollNanos;
            line.nowNanos = rig.nowNanos;
            while (arrivalNanos <= (double) rig.nowNanos) {
                int ipLength = ipLengths[random.nextInt(ipLengths.length)];
                rig.lan.arriving.add(rig.packet(Rig.fromLeft(udp(LEFT, RIGHT, ipLength)), (long) arrivalNanos));
                arrivalNanos += Math.max(84, ipLength + 38) * 8e9 / RATE / load;
            }
            while (rig.router.worker(0).poll(rig.nowNanos) > 0) {}
        }
        return (line.sentLineBytes - bytesBefore) * 8e9 / (double) nanos / RATE;
    }

    private double run(long nanos) {
        return run(nanos, POLL_NANOS);
    }

    private void pause(long nanos) {
        run(nanos, nanos);
    }

    private double meanWaitNanos() {
        return line.waitNanos.stream().mapToLong(Long::longValue).average().orElseThrow();
    }

    private OptionalLong slowerLine() {
        return rig.wanStatus().slowerLineBitsPerSecond();
    }

    @ParameterizedTest
    @ValueSource(longs = {0, 40})
    void pausesLeaveNoQueueOnALineOfExactlyTheRate(long delayMillis) {
        start(delayMillis * MILLI);
        for (int i = 0; i < 3; i++) {
            run(300 * MILLI);
            pause(15 * MILLI);
        }
        run(100 * MILLI);
        assertThat(run(SECOND)).isGreaterThan(0.995);
        assertThat(meanWaitNanos()).isLessThan(2.0 * FULL_FRAME_NANOS);
        assertThat(slowerLine()).isEmpty();
    }

    @Test
    void aWorkerThatLosesItsCoreInMidPollDoesNotBlameTheLine() {
        start(0);
        for (int i = 0; i < 200; i++) {
            run(9 * MILLI);
            // The worker has read the clock, and has looked at the line, but sends a millisecond later.
            line.nextSendLateNanos = MILLI;
            while (line.nextSendLateNanos > 0) {
                run(POLL_NANOS);
            }
            pause(MILLI);
        }
        assertThat(slowerLine()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0.95, 0", "0.95, 40", "0.5, 0", "0.1, 40"})
    void aSlowerLineIsKeptFullWithoutAQueueAndIsNamed(double share, long delayMillis) {
        line.bitsPerSecond = share * RATE;
        start(delayMillis * MILLI);
        run(2 * SECOND);
        assertThat(run(SECOND)).isCloseTo(share, withinPercentage(1));
        assertThat(meanWaitNanos()).isLessThan(3 * FULL_FRAME_NANOS / share);
        assertThat((double) slowerLine().orElseThrow()).isCloseTo(share * RATE, withinPercentage(1.5));
        // Only the delay's worth of frames lies between the qdisc and the line.
        long betweenPackets = rig.status().accounting().held()
                - rig.wanStatus().classes().get(1).backlogPackets();
        assertThat((double) betweenPackets).isLessThan(8 + 1.3 * share * RATE * delayMillis / 1000 / 8 / 943);
    }

    @Test
    void theLinkComesBackToItsRateWhenTheLineDoes() {
        line.bitsPerSecond = 0.2 * RATE;
        start(0);
        run(2 * SECOND);
        line.bitsPerSecond = 10.0 * RATE;
        run(2500 * MILLI);
        assertThat(run(SECOND)).isCloseTo(1, within(0.002));
        load = 0.01;
        run(10 * SECOND, MILLI);
        assertThat(slowerLine()).isEmpty();
    }

    @Test
    void aQuickLineSwallowsThePauseSoNoLinkTimeIsLost() {
        line.bitsPerSecond = 10.0 * RATE;
        start(0);
        for (int i = 0; i < 10; i++) {
            run(85 * MILLI);
            pause(15 * MILLI);
        }
        run(100 * MILLI);
        assertThat(line.sentLineBytes * 8e9 / (double) rig.nowNanos).isCloseTo(RATE, withinPercentage(0.1));
    }

    @ParameterizedTest
    @CsvSource({"1, 250", "1, 2000", "20, 4000"})
    void aNicThatReportsLateIsKeptFullAndNotCalledSlow(double speed, long reportMicros) {
        line.bitsPerSecond = speed * RATE;
        line.reportEveryNanos = reportMicros * 1000;
        start(0);
        run(500 * MILLI);
        assertThat(run(2 * SECOND)).isGreaterThan(0.99);
        assertThat(slowerLine()).isEmpty();
    }

    @Test
    void aDriverThatReportsOnlyWhenGivenMoreDoesNotStopTheLink() {
        line.reportsOnlyWhenGivenMore = true;
        start(0);
        run(SECOND);
        assertThat(run(SECOND)).isGreaterThan(0.99);
    }

    @Test
    void paddingIsChargedSoTheShortestPacketsFormNoQueueEither() {
        ipLengths = new int[] {28};
        start(0);
        assertThat(run(100 * MILLI)).isCloseTo(1, within(0.002));
        assertThat(meanWaitNanos()).isLessThan(2.0 * POLL_NANOS);
    }

    @ParameterizedTest
    @CsvSource({"38, 0, 0, 1000", "38, 1, 0, 1004", "38, 2, 0, 1008", "38, 0, 4, 1004", "0, 2, 4, 962"})
    void anEthernetLinkChargesTagsAndAnyOtherOverheadIsTakenAtItsWord(
            int overhead, int tags, int deviceTagBytes, long bytes) {
        rig.mode = RouterPlan.Mode.BRIDGE;
        rig.link = new LinkSpec(8_000_000, overhead, 1, 0, 0, false);
        rig.wanDevice = new Device(Rig.WAN_MAC, 1500, 0, true, false, deviceTagBytes);
        rig.apply();
        byte[] untagged = Rig.fromLeft(udp(LEFT, RIGHT, 962));
        ByteBuffer frame = ByteBuffer.allocate(untagged.length + 4 * tags).put(untagged, 0, 12);
        for (int i = 0; i < tags; i++) {
            frame.putInt(0x8100_0007);
        }
        frame.put(untagged, 12, untagged.length - 12);
        rig.inject(0, frame.array());
        rig.inject(0, frame.array());
        rig.run(SECOND);
        assertThat(rig.wan.releaseNanos.get(1) - rig.wan.releaseNanos.get(0)).isEqualTo(bytes * 1000);
    }

    @Test
    void framesThatTheDeviceThrewAwayAreNotCountedAsSentAndNoCounterFalls() {
        long before = rig.wanStatus().sentPackets();
        for (int i = 0; i < 5; i++) {
            rig.send(udp(LEFT, RIGHT, 100));
        }
        rig.wan.discardedFrames = 2;
        assertThat(rig.wanStatus().sentPackets()).isEqualTo(before + 3);
        rig.wan.discardedFrames = 1;
        assertThat(rig.wanStatus().sentPackets()).isEqualTo(before + 3);
        rig.send(udp(LEFT, RIGHT, 100));
        assertThat(rig.wanStatus().drops()).containsEntry(DropReason.SEND_FAILED, 3L);
    }
}
