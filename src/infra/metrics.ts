import { Counter, Gauge, Histogram, Registry } from "prom-client";
import { shared } from "./shared";

function create() {
  const registry = new Registry();
  const named = (name: string, help: string, ...labelNames: string[]) => ({
    name: `chitbook_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  const buckets = [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];
  new Gauge({
    ...named("memory_bytes", "Resident memory of the web process."),
    collect() {
      this.set(process.memoryUsage.rss());
    },
  });
  return {
    registry,
    requests: new Counter(named("http_requests_total", "Requests answered.", "method", "route", "status")),
    latency: new Histogram({
      ...named("http_request_duration_seconds", "Time to a request's last byte.", "method", "route"),
      buckets,
    }),
    uploads: new Counter(named("uploads_total", "Receipts stored.")),
    uploadBytes: new Counter(named("upload_bytes_total", "Bytes of the receipts stored.")),
    up: new Gauge(named("up", "Whether a part answers.", "part")),
    jobsWaiting: new Gauge(named("jobs_waiting", "Jobs that wait or run.")),
    jobsFailed: new Gauge(named("jobs_failed", "Jobs that have had their last try.")),
    oldestJob: new Gauge(named("oldest_job_age_seconds", "Age of the oldest waiting job.")),
    reviewWaiting: new Gauge(named("review_queue_receipts", "Receipts that wait for review.")),
    oldestReview: new Gauge(
      named("review_queue_age_seconds", "How long the first receipt in the review queue has waited."),
    ),
    diskFree: new Gauge(named("disk_free_bytes", "Free space.", "folder")),
    diskSize: new Gauge(named("disk_size_bytes", "Size of the file system.", "folder")),
  };
}

export const metrics = () => shared("metrics", create);
