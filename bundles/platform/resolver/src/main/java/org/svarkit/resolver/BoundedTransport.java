package org.svarkit.resolver;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.spi.connector.transport.GetTask;
import org.eclipse.aether.spi.connector.transport.PeekTask;
import org.eclipse.aether.spi.connector.transport.PutTask;
import org.eclipse.aether.spi.connector.transport.TransportListener;
import org.eclipse.aether.spi.connector.transport.Transporter;
import org.eclipse.aether.spi.connector.transport.TransporterFactory;
import org.eclipse.aether.transfer.NoTransporterException;
import org.eclipse.aether.transfer.TransferCancelledException;

/** Counts every byte of one fetch, those of metadata and checksums too, and stops at its limit. */
record BoundedTransport(TransporterFactory inner, Meter meter) implements TransporterFactory {

    /** What one fetch has used. */
    static final class Meter {
        private final long mostBytes;
        private final AtomicLong bytes = new AtomicLong();
        private final List<Transporter> open = new CopyOnWriteArrayList<>();
        private volatile boolean isExceeded;
        private volatile boolean isAbandoned;

        Meter(long mostBytes) {
            this.mostBytes = mostBytes;
        }

        boolean isExceeded() {
            return isExceeded;
        }

        /** Closes the connections, since the HTTP client would read an endless answer to its end before giving it up. */
        void abandon() {
            isAbandoned = true;
            open.forEach(Transporter::close);
        }

        void require(long more) throws TransferCancelledException {
            if (more > mostBytes - bytes.get()) {
                isExceeded = true;
            }
            if (isExceeded || isAbandoned) {
                abandon();
                throw new TransferCancelledException();
            }
        }

        void count(long more) throws TransferCancelledException {
            require(more);
            bytes.addAndGet(more);
        }
    }

    @Override
    public float getPriority() {
        return inner.getPriority();
    }

    @Override
    public Transporter newInstance(RepositorySystemSession session, RemoteRepository repository)
            throws NoTransporterException {
        Transporter transporter = inner.newInstance(session, repository);
        meter.open.add(transporter);
        return new Transporter() {
            @Override
            public int classify(Throwable error) {
                return transporter.classify(error);
            }

            @Override
            public void peek(PeekTask task) throws Exception {
                transporter.peek(task);
            }

            @Override
            public void get(GetTask task) throws Exception {
                transporter.get(task.setListener(counting(task.getListener())));
            }

            @Override
            public void put(PutTask task) {
                throw new UnsupportedOperationException("nothing is ever uploaded");
            }

            @Override
            public void close() {
                transporter.close();
            }
        };
    }

    private TransportListener counting(TransportListener next) {
        return new TransportListener() {
            @Override
            public void transportStarted(long offset, long length) throws TransferCancelledException {
                meter.require(length);
                next.transportStarted(offset, length);
            }

            @Override
            public void transportProgressed(ByteBuffer data) throws TransferCancelledException {
                meter.count(data.remaining());
                next.transportProgressed(data);
            }
        };
    }
}
