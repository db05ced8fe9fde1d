/**
 * S3 and DynamoDB in memory, behind the SDK's own clients. A request to an emulator costs far more than the work of the
 * function that makes it. slow/memory-stores.test.ts compares these stores with an emulator's.
 */
import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { marshall, unmarshall } from '@aws-sdk/util-dynamodb';
import { compare, conditionOf, invalid, updated } from './expressions.js';

const refusal = (name) => Object.assign(new Error(name), { name });

/** A copy, with what DynamoDB would drop or refuse dropped or refused. */
function copy(item = {}) {
  const stored = marshall(item, { removeUndefinedValues: true, allowImpreciseNumbers: true });
  // The clone turns each Buffer into the plain bytes that the SDK returns.
  return unmarshall(structuredClone(stored), { wrapNumbers: Number });
}
const placeholdersOf = (input) => [input.ExpressionAttributeNames, copy(input.ExpressionAttributeValues)];

/** Each public method answers the command of its name. */
class MemoryTable {
  #partitions = new Map();

  #partition(pk) {
    if (!this.#partitions.has(pk)) this.#partitions.set(pk, new Map());
    return this.#partitions.get(pk);
  }

  #item({ pk, sk }) {
    if (!pk || !sk) throw invalid('A key may not be empty.');
    return this.#partition(pk).get(sk);
  }

  /** Stores what `change` makes of the item, or deletes it if that is nothing. */
  #write(key, input, change) {
    const item = this.#item(key);
    if (input.ConditionExpression && !conditionOf(input.ConditionExpression, ...placeholdersOf(input))(item))
      throw refusal('ConditionalCheckFailedException');
    const next = change(item);
    if (next) this.#partition(key.pk).set(key.sk, copy(next));
    else this.#partition(key.pk).delete(key.sk);
    return {};
  }

  GetItem({ Key }) {
    return { Item: this.#item(Key) && copy(this.#item(Key)) };
  }

  PutItem(input) {
    return this.#write(input.Item, input, () => input.Item);
  }

  DeleteItem(input) {
    return this.#write(input.Key, input, () => null);
  }

  UpdateItem(input) {
    return this.#write(input.Key, input, (item = input.Key) =>
      updated(item, input.UpdateExpression, ...placeholdersOf(input)),
    );
  }

  BatchGetItem({ RequestItems }) {
    const [[name, { Keys }]] = Object.entries(RequestItems);
    requireDistinct(Keys);
    return { Responses: { [name]: Keys.flatMap((Key) => this.GetItem({ Key }).Item ?? []) } };
  }

  BatchWriteItem({ RequestItems }) {
    const requests = Object.values(RequestItems).flat();
    requireDistinct(requests.map(({ PutRequest, DeleteRequest }) => PutRequest?.Item ?? DeleteRequest.Key));
    for (const { PutRequest, DeleteRequest } of requests)
      if (PutRequest) this.PutItem(PutRequest);
      else this.DeleteItem(DeleteRequest);
    return {};
  }

  Query(input) {
    const { IndexName, ScanIndexForward = true, ExclusiveStartKey, Limit, ProjectionExpression } = input;
    const [names, values] = placeholdersOf(input);
    const [sortKey, sign] = [IndexName ? 'order' : 'sk', ScanIndexForward ? 1 : -1];
    const inOrder = (a, b) => sign * (compare(a[sortKey], b[sortKey]) || compare(a.sk, b.sk));
    const items = [...this.#partition(values[':pk']).values()]
      .filter(conditionOf(input.KeyConditionExpression, names, values))
      .filter((item) => sortKey in item && (!ExclusiveStartKey || inOrder(item, ExclusiveStartKey) > 0))
      .sort(inOrder)
      .slice(0, Limit);
    const only = (item, kept) => copy(Object.fromEntries(kept.map((name) => [name, item[name]])));
    const projection = ProjectionExpression?.split(', ').map((name) => names[name]);
    return {
      Items: items.map((item) => (projection ? only(item, projection) : copy(item))),
      LastEvaluatedKey: items.length === Limit ? only(items.at(-1), ['pk', 'sk', sortKey]) : undefined,
    };
  }
}

function requireDistinct(keys) {
  if (new Set(keys.map(({ pk, sk }) => JSON.stringify([pk, sk]))).size < keys.length)
    throw invalid('A batch names a key twice.');
}

/** Buckets without versions. */
class MemoryBuckets {
  #buckets = {};

  #objects(name) {
    return (this.#buckets[name] ??= new Map());
  }

  PutObject({ Bucket, Key, Body }) {
    const bytes = Buffer.from(Body);
    const ETag = `"${createHash('md5').update(bytes).digest('hex')}"`;
    this.#objects(Bucket).set(Key, { bytes, ETag, LastModified: new Date() });
    return { ETag };
  }

  GetObject({ Bucket, Key }) {
    if (!this.#objects(Bucket).has(Key)) throw refusal('NoSuchKey');
    const { bytes, ...description } = this.#objects(Bucket).get(Key);
    const Body = {
      transformToByteArray: async () => new Uint8Array(bytes),
      transformToWebStream: () => new Blob([bytes]).stream(),
    };
    return { ...description, ContentLength: bytes.length, Body };
  }

  DeleteObject({ Bucket, Key }) {
    this.#objects(Bucket).delete(Key);
    return {};
  }

  ListObjectsV2({ Bucket, Prefix = '' }) {
    const Contents = [...this.#objects(Bucket)]
      .filter(([Key]) => Key.startsWith(Prefix))
      .map(([Key, { bytes, ETag, LastModified }]) => ({ Key, ETag, LastModified, Size: bytes.length }));
    return { Contents: Contents.sort((a, b) => compare(a.Key, b.Key)) };
  }
}

/** Returns the function that answers a request, as the SDK's middleware would. */
export function memoryStores() {
  const stores = { dynamodb: new MemoryTable(), s3: new MemoryBuckets() };
  return async ({ service, action, input }) => {
    // Else a function would run to its end without giving way to any other.
    await nextTurn();
    if (!stores[service][action])
      throw new Error(`There is no ${action} in memory. Add it, or use useWorlds({ emulated: true }).`);
    return { output: stores[service][action](input) };
  };
}
