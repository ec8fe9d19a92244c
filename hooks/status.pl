#!/usr/bin/env perl
# `intact status` for prompts: the same line, without starting Node. It always exits 0.
my $PATIENCE_SECONDS = 0.1;
my $RESTART_SECONDS = 10;
# As in common/reports/status.ts.
my %status = (state => 'pending', symbol => '…', text => 'pending', map { $_ => 0 } qw(staged errors warnings conflicts unchecked));

my $hooks = $0;
while (defined(my $target = readlink $hooks)) {
  $hooks = $target =~ m{^/} ? $target : ($hooks =~ s{[^/]*$}{}r) . $target;
}
$hooks = current_folder() . "/$hooks" if $hooks !~ m{^/};
$hooks =~ s{/[^/]*$}{};

my ($format, $folder, $waits, @arguments) = ('{symbol} {text}', '.', 0, @ARGV);
while (defined(my $argument = shift @ARGV)) {
  if ($argument eq '--format' && @ARGV) { $format = shift @ARGV }
  elsif ($argument eq '--dir' && @ARGV) { $folder = shift @ARGV }
  elsif ($argument eq '--wait') { $waits = 1 }
  else { hand_to_node() }
}
# Only Node can open a named pipe.
hand_to_node() if $^O =~ /MSWin|msys|cygwin/;
exit if $ENV{INTACT_NO_DAEMON};

my $root = find_root() // exit;
require "$hooks/socket.pl";
my @paths = socket_paths($hooks, $root);
my $answer = ask();
if (defined $answer) {
  ($status{$_}) = $answer =~ /"$_":"?([^",}]*)/ for keys %status;
} else {
  # Walking into somebody's repository is no reason to index it.
  exit unless has_been_used();
  hand_to_node() if $waits;
  start_daemon();
}
$format =~ s/\{(\w+)\}/$status{$1} \/\/ "{$1}"/ge;
print "$format\n";

sub hand_to_node {
  exec 'node', "$hooks/../client/main.js", 'status', @arguments;
  exit;
}

sub current_folder {
  return readlink('/proc/self/cwd') // do { require Cwd; Cwd::getcwd() };
}

sub find_root {
  chdir $folder or return;
  my $path = current_folder() // return;
  return if "$path/" =~ m{/\.git/};
  until (-e "$path/.git") { $path =~ s{/[^/]*\z}{} or return }
  return $path || '/';
}

sub ask {
  # Connecting blocks once a frozen daemon's queue is full.
  local $SIG{ALRM} = local $SIG{PIPE} = sub { };
  alarm 1;
  my ($socket) = map { connect_to($_) } @paths;
  alarm 0;
  $socket or return;
  syswrite $socket, $waits ? qq({"method":"status","progress":true,"params":{"wait":true}}\n) : qq({"method":"status"}\n);
  my $heard = '';
  until ($heard =~ /^\{"result":(.*)\n/m) {
    vec(my $readable = '', fileno $socket, 1) = 1;
    select($readable, undef, undef, $waits ? 3 : $PATIENCE_SECONDS) > 0 or return;
    sysread($socket, $heard, 65536, length $heard) && $heard !~ /^\{"error"/m or return;
  }
  return $heard;
}

sub first_line {
  open(my $file, '<', $_[0]) or return '';
  return scalar(<$file>) =~ s/\r?\n\z//r;
}

sub has_been_used {
  my $git = first_line("$root/.git") =~ /^gitdir: (.*)/ ? $1 : '.git';
  $git = "$root/$git" if $git !~ m{^/};
  my $common = first_line("$git/commondir");
  return -d ($common =~ m{^/} ? "$common/intact" : "$git/$common/intact");
}

# Also replaces a daemon that is frozen. One that cannot start must not cost a Node at every prompt.
sub start_daemon {
  if (@paths) {
    my $marker = "$paths[0].tried";
    return if time - (stat $marker)[9] < $RESTART_SECONDS;
    open(my $file, '>', $marker);
  }
  return if fork // 1;
  setpgrp;
  open STDIN, '<', '/dev/null';
  open $_, '>', '/dev/null' for STDOUT, STDERR;
  exec 'node', "$hooks/../client/main.js", 'daemon', 'start', '--dir', $root;
  exit;
}
