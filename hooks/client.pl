# The hook's client: asks the daemon, prints its answer, and exits 0, 65 (block) or 69 (no answer).
my ($root) = @ARGV;
my ($BLOCK, $NO_ANSWER, $SILENCE_SECONDS) = (65, 69, 3);

(my $hooks = $0 =~ m{^/} ? $0 : "./$0") =~ s{/[^/]*$}{};
require "$hooks/socket.pl";

sub quote {
  my ($text) = @_;
  $text =~ s/(["\\\x00-\x1f])/sprintf '\\u%04x', ord $1/ge;
  return qq("$text");
}

# A frozen daemon loses its socket's name, so that Node's client starts another without a second wait.
my ($socket, $path, $inode);
$SIG{PIPE} = sub { exit $NO_ANSWER };
$SIG{ALRM} = sub { unlink $path if (stat $path)[1] == $inode; exit $NO_ANSWER };
alarm $SILENCE_SECONDS;
for (socket_paths($hooks, $root)) {
  ($path, $inode) = ($_, (stat)[1]);
  last if ($socket) = connect_to($path);
}
$socket or exit $NO_ANSWER;

my $index = $ENV{GIT_INDEX_FILE};
$index = "$root/$index" if $index && $index !~ m{^/};
my $parents = join ',', map { /^GITHEAD_([0-9a-f]+)$/ ? qq("$1") : () } keys %ENV;
my $color = -t STDERR && !$ENV{NO_COLOR} && $ENV{TERM} ne 'dumb' ? 'true' : 'false';
my $params = qq("parents":[$parents],"color":$color) . ($index ? ',"index":' . quote($index) : '');

syswrite $socket, qq({"method":"hook","progress":true,"params":{$params}}\n);
while (my $line = <$socket>) {
  alarm $SILENCE_SECONDS;
  next if $line =~ /^\{"progress"/;
  # Node's client words any error.
  my ($block, $text) = $line =~ /^\{"result":\{"block":(true|false),"text":"(.*)"\}\}$/ or last;
  $text =~ s/\\(?:u([0-9a-f]{4})|(.))/defined $1 ? chr hex $1 : $2 eq 'n' ? "\n" : $2/ge;
  print STDERR $text if $block eq 'true' || !$ENV{INTACT_SERIES};
  exit($block eq 'true' ? $BLOCK : 0);
}
exit $NO_ANSWER;
