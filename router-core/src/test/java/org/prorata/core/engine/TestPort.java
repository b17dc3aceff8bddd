package org.prorata.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.prorata.core.packet.Packet;
import org.prorata.core.packet.Port;

/** A port that receives what a test feeds it, and keeps a copy of what it sends. */
final class TestPort implements Port {
    final Queue<Packet> arriving = new ArrayDeque<>();
    final List<byte[]> sent = new ArrayList<>();
    final List<Long> releaseNanos = new ArrayList<>();
    final List<Long> tags = new ArrayList<>();
    int room = Integer.MAX_VALUE;
    int sendCalls;
    long discardedFrames;

    @Override
    public int receive(Packet[] into, long nowNanos) {
        int count = 0;
        while (count < into.length && !arriving.isEmpty()) {
            into[count++] = arriving.remove();
        }
        return count;
    }

    @Override
    public int send(Packet[] packets, int offset, int count) {
        sendCalls++;
        int taken = Math.min(count, room);
        room -= taken;
        for (int i = offset; i < offset + taken; i++) {
            sent.add(packets[i].toBytes());
            releaseNanos.add(packets[i].releaseNanos);
            tags.add(packets[i].tag);
            packets[i].release();
        }
        return taken;
    }

    @Override
    public long collectDiscardedFrames() {
        long frames = discardedFrames;
        discardedFrames = 0;
        return frames;
    }

    List<byte[]> take() {
        List<byte[]> frames = List.copyOf(sent);
        sent.clear();
        return frames;
    }

    byte[] takeOne() {
        List<byte[]> frames = take();
        assertThat(frames).hasSize(1);
        return frames.get(0);
    }
}
