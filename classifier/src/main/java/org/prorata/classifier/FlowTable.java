package org.prorata.classifier;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.prorata.core.address.Hashing;
import org.prorata.core.packet.Packet;

/**
 * A bounded, lossy map from a packet's addresses, its input interface and a word of details to an int. One thread uses
 * it.
 *
 * <p>An entry lives in one of eight slots that a seeded hash picks, and a newcomer to eight live entries evicts the one
 * nearest to expiry, so no traffic can make a lookup long. Memory comes a page at a time, and only when more flows keep
 * coming back than ever before: neither idling nor a scan pays for the limit, and no packet waits for a large allocation.
 */
final class FlowTable {
    static final int ABSENT = -1;

    private static final int WAYS = 8;
    private static final int PAGE_SHIFT = 11;
    private static final int PAGE_SLOTS = 1 << PAGE_SHIFT;
    private static final int FIRST_SLOTS = 2 * PAGE_SLOTS;
    private static final int LARGE_SLOTS = 8 * PAGE_SLOTS;
    private static final int GENERATION_SHIFT = 17;
    private static final int SAMPLES = 256;
    private static final int CROWDED_SAMPLES = SAMPLES * 2 / 5;

    // A slot's words. For IPv6, ADDRESSES is a hash, and the addresses themselves are in a page of their own.
    private static final int ADDRESSES = 0;
    private static final int DETAILS = 1;
    private static final int TAG_AND_VALUE = 2;
    private static final int EXPIRY_NANOS = 3;
    private static final int SLOT_WORDS = 4;

    // Every page starts as this one, which is never written.
    private static final long[] BLANK = new long[PAGE_SLOTS * SLOT_WORDS];

    private final long seed;
    private final int maxSlots;
    private final long[][] pages;
    private final long[][] ipv6Pages;
    private final Revisits revisits = new Revisits();
    private int slots;
    private @Nullable Object owner;

    // Slots of any other generation are free, which makes clearing instant.
    private int generation = 1;

    private int sampleSlot;
    private int samples;
    private int liveSamples;

    FlowTable(int size, long seed) {
        this.seed = Hashing.mix(seed, size) | 1;
        // Whatever the file asks, a cache must not be what exhausts the heap.
        int affordable = (int) Math.min(size, Runtime.getRuntime().maxMemory() / 4 / (2 * SLOT_WORDS * Long.BYTES));
        maxSlots = Math.max(WAYS, affordable - affordable % WAYS);
        slots = Math.min(maxSlots, FIRST_SLOTS);
        pages = new long[(maxSlots + PAGE_SLOTS - 1) >>> PAGE_SHIFT][];
        Arrays.fill(pages, BLANK);
        ipv6Pages = pages.clone();
    }

    /** Forgets every entry, unless they were all made for this owner. */
    void useFor(Object newOwner) {
        if (owner != newOwner) {
            owner = newOwner;
            clear();
        }
    }

    /**
     * The value of an IP packet's entry, or {@link #ABSENT} if it has none that is live at its arrival. The entry then
     * lives on for the timeout that its value indexes.
     */
    int renew(Packet packet, long details, long[] timeoutsNanos) {
        long addresses = addresses(packet);
        int tag = tag(packet);
        int home = home(addresses, details, tag);
        long[] page = pages[home >>> PAGE_SHIFT];
        int at = locate(page, home, addresses, details, tag, packet);
        if (at == ABSENT || page[at + EXPIRY_NANOS] <= packet.arrivalNanos) {
            return ABSENT;
        }
        int value = (int) page[at + TAG_AND_VALUE];
        page[at + EXPIRY_NANOS] = packet.arrivalNanos + timeoutsNanos[value];
        return value;
    }

    /** As {@link #renew}, but the value is unsigned and the entry is left as it is. */
    long find(Packet packet, long details) {
        long addresses = addresses(packet);
        int tag = tag(packet);
        int home = home(addresses, details, tag);
        long[] page = pages[home >>> PAGE_SHIFT];
        int at = locate(page, home, addresses, details, tag, packet);
        boolean live = at != ABSENT && page[at + EXPIRY_NANOS] > packet.arrivalNanos;
        return live ? Integer.toUnsignedLong((int) page[at + TAG_AND_VALUE]) : ABSENT;
    }

    /** Whether the table has outgrown a processor's own cache. */
    boolean isLarge() {
        return slots > LARGE_SLOTS;
    }

    /** The first slot that a lookup will read. */
    int home(Packet packet, long details) {
        return home(addresses(packet), details, tag(packet));
    }

    /** Reads a slot and the one that is tried next. */
    int touch(int slot) {
        long[] page = pages[slot >>> PAGE_SHIFT];
        return (int) (page[offset(slot & ~1)] + page[offset(slot | 1) + EXPIRY_NANOS]);
    }

    void put(Packet packet, long details, int value, long expiryNanos) {
        long addresses = addresses(packet);
        if (slots < maxSlots) {
            revisits.missed(Hashing.mix(addresses * seed, details));
            growIfCrowded(packet.arrivalNanos);
        }
        int tag = tag(packet);
        int home = home(addresses, details, tag);
        long[] page = writable(pages, home);
        int victim = home;
        for (int way = 0; way < WAYS; way++) {
            int slot = home ^ way;
            if (!isLive(page, offset(slot), packet.arrivalNanos)
                    || holds(page, slot, addresses, details, tag, packet)) {
                victim = slot;
                break;
            }
            victim = page[offset(slot) + EXPIRY_NANOS] < page[offset(victim) + EXPIRY_NANOS] ? slot : victim;
        }
        int at = offset(victim);
        page[at + ADDRESSES] = addresses;
        page[at + DETAILS] = details;
        page[at + TAG_AND_VALUE] = (long) tag << 32 | Integer.toUnsignedLong(value);
        page[at + EXPIRY_NANOS] = expiryNanos;
        if (packet.ipVersion == 6) {
            long[] whole = writable(ipv6Pages, victim);
            whole[at] = packet.sourceHigh;
            whole[at + 1] = packet.sourceLow;
            whole[at + 2] = packet.destinationHigh;
            whole[at + 3] = packet.destinationLow;
        }
    }

    /** Where in its page the packet's entry starts, whether live or not, or {@link #ABSENT}. */
    private int locate(long[] page, int home, long addresses, long details, int tag, Packet packet) {
        int way = 0;
        int slot = home;
        while (!holds(page, slot, addresses, details, tag, packet)) {
            if (++way == WAYS || !isCurrent(page, offset(slot))) {
                return ABSENT;
            }
            slot = home ^ way;
        }
        return offset(slot);
    }

    private long addresses(Packet packet) {
        if (packet.ipVersion == 4) {
            return packet.sourceLow << 32 | (packet.destinationLow & 0xffff_ffffL);
        }
        return Hashing.mix(packet.sourceHigh * seed, packet.sourceLow) * seed
                + Hashing.mix(packet.destinationHigh * seed, packet.destinationLow);
    }

    private int tag(Packet packet) {
        return generation << GENERATION_SHIFT | (packet.ipVersion & 2) << 15 | (packet.inInterface & 0xffff);
    }

    private int home(long addresses, long details, int tag) {
        return (int) (((Hashing.mix((addresses + tag) * seed, details) >>> 32) * slots) >>> 32);
    }

    private boolean holds(long[] page, int slot, long addresses, long details, int tag, Packet packet) {
        int at = offset(slot);
        return page[at + ADDRESSES] == addresses
                && page[at + DETAILS] == details
                && (int) (page[at + TAG_AND_VALUE] >>> 32) == tag
                && (packet.ipVersion == 4 || holdsIpv6(ipv6Pages[slot >>> PAGE_SHIFT], at, packet));
    }

    private static boolean holdsIpv6(long[] whole, int at, Packet packet) {
        return whole[at] == packet.sourceHigh
                && whole[at + 1] == packet.sourceLow
                && whole[at + 2] == packet.destinationHigh
                && whole[at + 3] == packet.destinationLow;
    }

    private boolean isCurrent(long[] page, int at) {
        return page[at + TAG_AND_VALUE] >>> (32 + GENERATION_SHIFT) == generation;
    }

    private boolean isLive(long[] page, int at, long nowNanos) {
        return isCurrent(page, at) && page[at + EXPIRY_NANOS] > nowNanos;
    }

    /** Entries expire unseen, so the load is sampled, one slot for each insertion. */
    private void growIfCrowded(long nowNanos) {
        sampleSlot = sampleSlot + 1 < slots ? sampleSlot + 1 : 0;
        liveSamples += isLive(pages[sampleSlot >>> PAGE_SHIFT], offset(sampleSlot), nowNanos) ? 1 : 0;
        if (++samples == SAMPLES) {
            if (liveSamples > CROWDED_SAMPLES && (slots <= LARGE_SLOTS || revisits.areCommon())) {
                // Moving the entries would stall forwarding. Each flow's next packet brings its own back.
                slots = Math.min(maxSlots, 2 * slots);
                clear();
            }
            samples = 0;
            liveSamples = 0;
        }
    }

    private void clear() {
        if (++generation == 1 << (32 - GENERATION_SHIFT)) {
            generation = 1;
            Arrays.fill(pages, BLANK);
        }
    }

    private static long[] writable(long[][] pages, int slot) {
        if (pages[slot >>> PAGE_SHIFT] == BLANK) {
            pages[slot >>> PAGE_SHIFT] = new long[BLANK.length];
        }
        return pages[slot >>> PAGE_SHIFT];
    }

    private static int offset(int slot) {
        return (slot & (PAGE_SLOTS - 1)) * SLOT_WORDS;
    }
}
