# The hook's client: asks the daemon, prints its answer, and exits 0, 65 (block) or 69 (no answer).
# It loads no module, not even strict or Socket, because each would cost more than the whole exchange.
my ($root) = @ARGV;
my ($BLOCK, $NO_ANSWER, $SILENCE_SECONDS) = (65, 69, 3);

# The same path as daemon/server/socket-path.ts.
sub socket_paths {
  (my $build_file = $0) =~ s{hooks/client\.pl$}{build-id};
  open(my $file, '<', $build_file) or return;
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

sub quote {
  my ($text) = @_;
  $text =~ s/(["\\\x00-\x1f])/sprintf '\\u%04x', ord $1/ge;
  return qq("$text");
}

my ($socket) = map { connect_to($_) } socket_paths();
$socket or exit $NO_ANSWER;

my $index = $ENV{GIT_INDEX_FILE};
$index = "$root/$index" if $index && $index !~ m{^/};
my $parents = join ',', map { /^GITHEAD_([0-9a-f]+)$/ ? qq("$1") : () } keys %ENV;
my $color = -t STDERR && !$ENV{NO_COLOR} && $ENV{TERM} ne 'dumb' ? 'true' : 'false';
my $params = qq("parents":[$parents],"color":$color) . ($index ? ',"index":' . quote($index) : '');

$SIG{ALRM} = $SIG{PIPE} = sub { exit $NO_ANSWER };
alarm $SILENCE_SECONDS;
syswrite $socket, qq({"method":"hook","progress":true,"params":{$params}}\n);
while (my $line = <$socket>) {
  alarm $SILENCE_SECONDS;
  next if $line =~ /^\{"progress"/;
  # Node's client words any error.
  my ($block, $text) = $line =~ /^\{"result":\{"block":(true|false),"text":"(.*)"\}\}$/ or last;
  $text =~ s/\\(?:u([0-9a-f]{4})|(.))/defined $1 ? chr hex $1 : $2 eq 'n' ? "\n" : $2/ge;
  print STDERR $text;
  exit($block eq 'true' ? $BLOCK : 0);
}
exit $NO_ANSWER;
