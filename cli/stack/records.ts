/** What the command line keeps in the stack's table: the hashes of tokens, and which files were changed together. */
import { DynamoDBClient, type DynamoDBClientConfig } from '@aws-sdk/client-dynamodb';
import { DynamoDBDocumentClient, GetCommand, paginateQuery, PutCommand } from '@aws-sdk/lib-dynamodb';
import {
  ACTION_PARTITION,
  actionsOf,
  SetupError,
  type ActionItem,
  type FileAction,
  type TokenRecord,
} from '../../layers/commands.js';

const FORMAT_VERSION = 1;

export class Records {
  private readonly client: DynamoDBDocumentClient;

  constructor(
    access: DynamoDBClientConfig,
    private readonly tableName: string | undefined,
  ) {
    this.client = DynamoDBDocumentClient.from(new DynamoDBClient(access), {
      marshallOptions: { removeUndefinedValues: true },
    });
  }

  async put(...items: (ActionItem | TokenRecord)[]): Promise<void> {
    for (const item of items)
      await this.client.send(
        new PutCommand({ TableName: this.table(), Item: { ...item, formatVersion: FORMAT_VERSION } }),
      );
  }

  async token(station: string): Promise<TokenRecord | undefined> {
    const input = { TableName: this.table(), Key: { pk: 'TOKEN', sk: station }, ConsistentRead: true };
    return (await this.client.send(new GetCommand(input))).Item as TokenRecord | undefined;
  }

  /** Newest first. */
  async actions(): Promise<FileAction[]> {
    const input = {
      TableName: this.table(),
      KeyConditionExpression: 'pk = :pk',
      ExpressionAttributeValues: { ':pk': ACTION_PARTITION },
      ConsistentRead: true,
    };
    const items: (ActionItem & { formatVersion: number })[] = [];
    for await (const page of paginateQuery({ client: this.client }, input))
      items.push(...((page.Items ?? []) as typeof items));
    if (items.some(({ formatVersion }) => formatVersion !== FORMAT_VERSION))
      throw new SetupError("The stack's record of uploads was written by a later release of llrcv. Use that release.");
    return actionsOf(items);
  }

  private table(): string {
    if (this.tableName) return this.tableName;
    throw new SetupError(
      'The stack does not name its table. Give a deployed stack the output Table, or start a local one again with this release.',
    );
  }
}

/** The table is out of reach, as it is for a user who has rights to the bucket alone. */
export function isOutOfReach(error: unknown): boolean {
  return error instanceof SetupError || (error as Error).name === 'AccessDeniedException';
}
