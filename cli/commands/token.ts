import { Command } from 'commander';
import { stackOption, examples } from '../options.js';
import { print, tell } from '../output/terminal.js';

export function tokenCommand(): Command {
  return new Command('token')
    .description("print a new token with which a station can send its files, and revoke that station's earlier one")
    .argument('<station>', 'the name of the station, such as GRSM')
    .option('--revoke', 'only revoke the earlier token')
    .addOption(stackOption())
    .addHelpText(
      'after',
      `${examples('token GRSM --stack llrcv', 'token GRSM --revoke')}\n\nThe stack keeps only a hash, so the token cannot be shown again.`,
    )
    .action(async (name: string, options: { stack?: string; revoke?: boolean }) => {
      const [{ StackClient }, { issueToken, revokeToken }] = await Promise.all([
        import('../stack/client.js'),
        import('../stack/tokens.js'),
      ]);
      const client = await StackClient.connect(options.stack);
      if (options.revoke) {
        const hadToken = await revokeToken(client, name);
        return tell(hadToken ? `Revoked the token of ${name}` : `${name} has no token, so there is none to revoke`);
      }
      const { station, token } = await issueToken(client, name);
      print([token]);
      tell(
        `Any earlier token of ${station} is revoked. With this one in LLRCV_TOKEN, the station can send a file:`,
        `  curl -T tonight.np2 -H "X-Station-Token: $LLRCV_TOKEN" ${client.apiUrl}uploads/tonight.np2`,
      );
    });
}
