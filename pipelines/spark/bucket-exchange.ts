import { randomUUID } from "node:crypto";
import { join, sep } from "node:path";
import { allOf } from "../../common/promises.js";
import type { BucketStore } from "../../lake/bucket/bucket-store.js";
import { findAddress } from "../../lake/bucket/client.js";
import { makeFolder } from "../../lake/store/durable-file.js";
import type { SparkJob } from "./driver.js";

/**
 * Runs a job whose paths are on this machine with workers that see only the bucket. They read published files in place.
 * Files that are still staged, and the result, pass through a folder of the bucket's `_staging`.
 */
export async function throughBucket(
  bucket: BucketStore,
  job: SparkJob,
  run: (job: SparkJob) => Promise<void>,
): Promise<void> {
  const { objects, location, settings } = bucket;
  const folder = `_staging/${randomUUID()}`;
  const addressOf = (name: string): string => `${location.replace("s3:", "s3a:")}/${name}`;
  const share = async (path: string): Promise<string> => {
    if (!path.startsWith(join(bucket.root, "_staging") + sep)) return addressOf(bucket.nameOf(path));
    const name = `${folder}/${randomUUID()}.parquet`;
    await objects.upload(path, name);
    return addressOf(name);
  };
  const { endpoint, region } = await findAddress(settings.env);
  const s3a = {
    ...(endpoint && { "fs.s3a.endpoint": endpoint, "fs.s3a.path.style.access": "true" }),
    ...(region && { "fs.s3a.endpoint.region": region }),
  };
  try {
    const sources = await allOf(
      job.sources.map(async (source) => ({ ...source, paths: await allOf(source.paths.map(share)) })),
    );
    await run({ ...job, sources, output: addressOf(`${folder}/result`), s3a });
    await makeFolder(job.output);
    const parts = [...(await objects.list(`${folder}/result`)).keys()];
    await allOf(parts.map((name) => objects.download(`${folder}/result/${name}`, join(job.output, name))));
  } finally {
    // What stays behind is `vacuum`'s to clear.
    await objects.deleteFolder(folder).catch(() => undefined);
  }
}
