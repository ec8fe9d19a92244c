/** One thing that `init` or `uninstall` did. */
export interface Change {
  action: 'created' | 'updated' | 'edited' | 'removed' | 'restored' | 'left';
  file: string;
  /** In the working tree, where it is committed for the team. */
  shared: boolean;
  note?: string;
}
