use sqlx::sqlite::{SqliteConnectOptions, SqliteConnection};
use sqlx::{Connection, Executor};
use std::collections::BTreeMap;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_orbital-study");

pub fn program() -> Command {
    Command::new(PROGRAM)
}

/// Exit code, stdout and stderr.
pub fn run(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

pub fn between<'a>(text: &'a str, before: &str, after: &str) -> &'a str {
    let rest = text.split_once(before).unwrap_or_else(|| panic!("no `{before}` in: {text}")).1;
    rest.split_once(after).unwrap().0
}

pub struct Server {
    pub folder: tempfile::TempDir,
    pub child: Option<Child>,
    pub address: String,
    /// What it printed on starting.
    pub greeting: String,
    pub flags: Vec<String>,
}

impl Server {
    pub fn stopped() -> Self {
        let folder = tempfile::Builder::new().prefix("orbital-").tempdir().unwrap();
        Self { folder, child: None, address: "127.0.0.1:0".into(), greeting: String::new(), flags: Vec::new() }
    }

    /// Serves the study `orbital` with these settings.
    pub fn with(settings: &str) -> Self {
        let mut server = Self::stopped();
        server.publish("orbital", settings);
        server.start();
        server
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Starts it, on the same port as before if it has run.
    pub fn start(&mut self) {
        // A write past a file size limit is to fail as on a full disk, not to end the process.
        let mut command = if cfg!(unix) { Command::new("sh") } else { program() };
        if cfg!(unix) {
            command.args(["-c", "trap '' XFSZ; exec \"$0\" \"$@\"", PROGRAM]);
        }
        let log = fs::File::options().create(true).append(true).open(self.path("log")).unwrap();
        command.args(["serve", "--listen", &self.address, "--data"]).arg(self.path("data")).args(&self.flags);
        let mut child = command.stdout(Stdio::piped()).stderr(log).spawn().unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap()).lines();
        self.child = Some(child);
        self.greeting.clear();
        for line in lines.map(Result::unwrap) {
            if let Some(address) = line.strip_prefix("Listening on ") {
                self.address = address.to_owned();
                return;
            }
            self.greeting += &(line + "\n");
        }
        panic!("the server stopped: {}", self.log());
    }

    pub fn kill(&mut self) {
        if let Some(mut child) = self.child.take() {
            child.kill().unwrap();
            child.wait().unwrap();
        }
    }

    pub fn pid(&self) -> u32 {
        self.child.as_ref().unwrap().id()
    }

    /// A limit on the size of its files stands in for a full disk, since mounting a small one needs root.
    #[cfg(target_os = "linux")]
    pub fn limit_files(&self, bytes: u64) {
        rlimit::prlimit(self.pid() as i32, rlimit::Resource::FSIZE, Some((bytes, rlimit::INFINITY)), None).unwrap();
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.path("log")).unwrap()
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address)
    }

    /// Runs a subcommand on this server's data.
    pub fn try_command(&self, words: &[&str]) -> (i32, String, String) {
        run(program().current_dir(self.folder.path()).args(words).args(["--data", "data"]))
    }

    /// Runs a subcommand that the system ends at its first write past so many bytes of a file.
    pub fn command_killed_at(&self, bytes: u64, words: &[&str]) -> std::process::ExitStatus {
        let script = format!("ulimit -c 0; ulimit -f {}; exec \"$0\" \"$@\"", bytes / 512);
        let mut command = Command::new("sh");
        command.current_dir(self.folder.path()).args(["-c", &script, PROGRAM]).args(words).args(["--data", "data"]);
        command.output().unwrap().status
    }

    pub fn command(&self, words: &[&str]) -> String {
        let (code, out, err) = self.try_command(words);
        assert_eq!(code, 0, "{words:?}: {err}");
        out
    }

    pub fn publish(&self, slug: &str, settings: &str) {
        fs::write(self.path("study.toml"), format!("slug = \"{slug}\"\ntitle = \"Test\"\n{settings}")).unwrap();
        self.command(&["publish", "study.toml"]);
    }

    /// Publishes a shipped example under another slug.
    pub fn publish_example(&self, example: &str, slug: &str) {
        assert_eq!(run(program().arg("init").arg(self.path(example)).args(["--example", example])).0, 0);
        let file = self.path(example).join("study.toml");
        let text = fs::read_to_string(&file).unwrap();
        let own = format!("\nslug = \"{}\"", between(&text, "\nslug = \"", "\""));
        fs::write(&file, text.replace(&own, &format!("\nslug = \"{slug}\""))).unwrap();
        self.command(&["publish", example]);
    }

    pub fn simulation(&self, flags: &str) -> Command {
        let mut command = program();
        command
            .current_dir(self.folder.path())
            .args(["simulate", "--json", "--url", &self.url()])
            .args(flags.split(' '));
        command
    }

    pub fn simulate(&self, flags: &str) -> serde_json::Value {
        let (code, out, err) = run(&mut self.simulation(flags));
        assert_eq!(code, 0, "{err}");
        serde_json::from_str(&out).unwrap()
    }

    pub fn export(&self, kind: &str) -> Export {
        let folder = tempfile::tempdir_in(self.folder.path()).unwrap().keep();
        self.command(&["export", "--kind", kind, "--out", folder.to_str().unwrap()]);
        Export(folder)
    }

    pub async fn database(&self) -> SqliteConnection {
        SqliteConnection::connect_with(&SqliteConnectOptions::new().filename(self.path("data/orbital.sqlite")))
            .await
            .unwrap()
    }

    pub async fn execute(&self, sql: &'static str) {
        let mut database = self.database().await;
        database.execute(sql).await.unwrap();
        database.close().await.unwrap();
    }

    /// A number that changes whenever someone else commits a change, as seen from one connection.
    pub async fn data_version(database: &mut SqliteConnection) -> i64 {
        sqlx::query_scalar("PRAGMA data_version").fetch_one(database).await.unwrap()
    }

    /// Whether any byte sequence in the data folder spells `text`.
    pub fn stores(&self, text: &str) -> bool {
        Export(self.path("data"))
            .files()
            .values()
            .any(|bytes| bytes.windows(text.len()).any(|window| window == text.as_bytes()))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
    }
}

pub type Row = BTreeMap<String, String>;

pub struct Export(pub PathBuf);

impl Export {
    pub fn table(&self, name: &str) -> Vec<Row> {
        let reader = csv::Reader::from_path(self.0.join(format!("data/study-orbital_table-{name}_data.csv")));
        reader.unwrap().deserialize().map(Result::unwrap).collect()
    }

    pub fn column(&self, table: &str, column: &str) -> Vec<String> {
        self.table(table).iter().map(|row| row[column].clone()).collect()
    }

    pub fn json(&self, path: &str) -> serde_json::Value {
        serde_json::from_slice(&fs::read(self.0.join(path)).unwrap()).unwrap()
    }

    /// Every file below the folder, by relative path.
    pub fn files(&self) -> BTreeMap<String, Vec<u8>> {
        fn walk(folder: &Path, prefix: &str, files: &mut BTreeMap<String, Vec<u8>>) {
            for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
                let name = format!("{prefix}{}", entry.file_name().to_str().unwrap());
                match entry.path().is_dir() {
                    true => walk(&entry.path(), &format!("{name}/"), files),
                    false => drop(files.insert(name, fs::read(entry.path()).unwrap())),
                }
            }
        }
        let mut files = BTreeMap::new();
        walk(&self.0, "", &mut files);
        files
    }
}
