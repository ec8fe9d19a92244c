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
my $is_terminal = -t STDERR && $ENV{TERM} ne 'dumb';
my $color = $is_terminal && !$ENV{NO_COLOR} ? 'true' : 'false';
my $params = qq("parents":[$parents],"color":$color) . ($index ? ',"index":' . quote($index) : '');

sub unquote {
  my ($text) = @_;
  $text =~ s/\\(?:u([0-9a-f]{4})|(.))/defined $1 ? chr hex $1 : $2 eq 'n' ? "\n" : $2/ge;
  return $text;
}

# Heartbeats come five a second. From the fifth on, a terminal is told what the wait is for.
my ($beats, $is_drawn) = (0, 0);
END { print STDERR "\r\e[K" if $is_drawn }

syswrite $socket, qq({"method":"hook","progress":true,"params":{$params}}\n);
while (my $line = <$socket>) {
  alarm $SILENCE_SECONDS;
  if ($line =~ /^\{"progress":(?:\{"task":"(.*)","done":(\d+),"total":(\d+))?/) {
    my ($task, $count) = ($1 // 'Checking the commit', $3 ? " $2/$3" : '...');
    # With wrapping off, a narrow terminal cuts the line, and the next one can take its place.
    $is_drawn = print STDERR "\r\e[?7lintact: ", unquote($task), "$count\e[K\e[?7h" if ++$beats >= 5 && $is_terminal;
    next;
  }
  # Node's client words any error.
  my ($block, $text) = $line =~ /^\{"result":\{"block":(true|false),"text":"(.*)"\}\}$/ or last;
  print STDERR "\r\e[K" if $is_drawn;
  print STDERR unquote($text) if $block eq 'true' || !$ENV{INTACT_SERIES};
  exit($block eq 'true' ? $BLOCK : 0);
}
exit $NO_ANSWER;
