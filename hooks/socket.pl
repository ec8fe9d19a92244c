# What client.pl and status.pl share. None of them loads a module, not even strict or Socket, because each would cost
# more than the whole exchange.

# The places where the socket may be, in the order of common/protocol/socket-path.ts.
sub socket_paths {
  my ($hooks, $root) = @_;
  open(my $file, '<', "$hooks/../build-id") or return;
  chomp(my $build = <$file>);
  my $name = '';
  for my $start (2166136261, 84696351) {
    my $hash = $start;
    $hash = (($hash ^ $_) * 16777619) & 0xffffffff for unpack 'C*', "$build\n$root";
    $name .= sprintf '%08x', $hash;
  }
  my @folders = map { "$_/intact-$<" } $ENV{INTACT_SOCKET_DIR} || ('/tmp', $ENV{TMPDIR} || ());
  return map { "$_/$name.sock" } grep { my @stat = lstat; -d _ && $stat[4] == $< && !($stat[2] & 077) } @folders;
}

sub connect_to {
  my ($path) = @_;
  # AF_UNIX and SOCK_STREAM are both 1. On the BSDs and macOS an address starts with its length.
  socket(my $socket, 1, 1, 0) or return;
  my $address = $^O =~ /darwin|bsd/ ? pack('C C Z104', 106, 1, $path) : pack('S Z108', 1, $path);
  return connect($socket, $address) ? $socket : ();
}

1;
