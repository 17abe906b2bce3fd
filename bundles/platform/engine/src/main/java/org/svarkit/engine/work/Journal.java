package org.svarkit.engine.work;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.svarkit.api.draws.DrawBlock;
import org.svarkit.api.draws.Wire;

/**
 * A file of blocks that only grows. A record is two lengths and a checksum, the block without its values, and the
 * values cell by cell. Whatever follows the last whole record, as after a kill, is cut off.
 */
public final class Journal {
    private static final int PREFIX = 16;

    /** Mappings start at multiples of this, and are long enough for any block that starts within it. */
    private static final long WINDOW = 1L << 28;

    private final FileChannel channel;
    private final Map<Integer, Long> found = new HashMap<>();
    private final Map<Long, ByteBuffer> windows = new HashMap<>();
    private long end;

    /** @param stamp names the code that makes the blocks; a file with another is emptied */
    Journal(FileChannel channel, byte[] stamp) throws IOException {
        this.channel = channel;
        if (channel.size() >= stamp.length
                && Arrays.equals(read(0, stamp.length).array(), stamp)) {
            end = stamp.length;
            scan();
            channel.truncate(end);
        } else {
            channel.truncate(0);
            write(ByteBuffer.wrap(stamp));
        }
    }

    private void scan() throws IOException {
        while (end + PREFIX <= channel.size()) {
            ByteBuffer prefix = read(end, PREFIX);
            long length = (long) prefix.getInt(0) + prefix.getInt(4);
            if (prefix.getInt(0) <= 0
                    || prefix.getInt(4) < 0
                    || length > Math.min(Integer.MAX_VALUE - PREFIX, channel.size() - end - PREFIX)) {
                return;
            }
            ByteBuffer record = read(end, PREFIX + (int) length);
            if (checksum(record) != prefix.getInt(8)) {
                return;
            }
            found.put(prefix.getInt(12), end);
            end += PREFIX + length;
        }
    }

    /** Of all that follows it in the record. */
    private static int checksum(ByteBuffer start, byte[]... rest) {
        CRC32C checksum = new CRC32C();
        checksum.update(start.array(), 12, start.capacity() - 12);
        for (byte[] part : rest) {
            checksum.update(part);
        }
        return (int) checksum.getValue();
    }

    /** The number of blocks that an earlier run left. */
    public int inherited() {
        return found.size();
    }

    /** The block of an earlier run that starts at this stream. */
    public synchronized Optional<StoredBlock> find(int first) throws IOException {
        Long position = found.get(first);
        if (position == null) {
            return Optional.empty();
        }
        int length = read(position, PREFIX).getInt(0);
        DrawBlock head = Wire.block(read(position + PREFIX, length).array());
        return Optional.of(
                new StoredBlock(head, new BlockValues.OnDisk(this, position + PREFIX + length, head.streams().length)));
    }

    public BlockValues append(DrawBlock block) throws IOException {
        byte[] head = Wire.of(block.withoutValues());
        int count = block.streams().length;
        int bytes = Math.multiplyExact(Double.BYTES, block.values().length);
        ByteBuffer values = ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
        values.asDoubleBuffer().put(block.values());
        ByteBuffer prefix = ByteBuffer.allocate(PREFIX).order(ByteOrder.LITTLE_ENDIAN);
        prefix.putInt(head.length).putInt(bytes).putInt(0).putInt(block.first());
        prefix.putInt(8, checksum(prefix, head, values.array())).rewind();
        return new BlockValues.OnDisk(this, write(prefix, ByteBuffer.wrap(head), values) + PREFIX + head.length, count);
    }

    /** Mapped, so that the system and not the heap holds them. To be asked only once all blocks are written. */
    synchronized DoubleBuffer valuesAt(long position) {
        ByteBuffer window = windows.computeIfAbsent(position - position % WINDOW, start -> {
            try {
                return channel.map(FileChannel.MapMode.READ_ONLY, start, Math.min(Integer.MAX_VALUE, end - start));
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        });
        int offset = (int) (position % WINDOW);
        return window.slice(offset, window.capacity() - offset)
                .order(ByteOrder.LITTLE_ENDIAN)
                .asDoubleBuffer();
    }

    /** Returns where the bytes start. */
    private synchronized long write(ByteBuffer... parts) throws IOException {
        long start = end;
        long position = start;
        for (ByteBuffer part : parts) {
            while (part.hasRemaining()) {
                position += channel.write(part, position);
            }
        }
        end = position;
        return start;
    }

    private ByteBuffer read(long position, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            if (channel.read(bytes, position + bytes.position()) < 0) {
                throw new IOException("the file ends too early");
            }
        }
        return bytes;
    }
}
