// The parts of the format that the recorded cases leave out.
import { EventEmitter } from "node:events";
import { expect } from "chai";
import { beans, failureOf, onBothRoutes } from "./routes.js";

const holder = (body, attributes = "") => `<bean id="it" class="shop.Holder" ${attributes}>${body}</bean>`;
const encoded = (encoding, text) =>
  `<?xml version="1.0" encoding="${encoding}"?>\n${beans(holder("", `p:text="${text}"`))}`;
const problem =
  (kind, text, place = {}) =>
  (found) => {
    expect(found, found.message).to.include({ kind, ...place });
    expect(found.message).to.include(text);
  };

describe("bean files", () => {
  const { works, fails, warns } = onBothRoutes({
    "note.txt": "a note",
    "messages.properties": "hello=Hi",
    "conf/db.properties": "db.host=primary\ndb.port=5432\ngreeter.name=polite\nempty=NONE\n",
    "conf/db-eu.properties": "db.host=europe\n",
    "conf/parts/a.xml": beans(
      '<bean id="a" class="shop.Polite"/><context:property-placeholder location="../db.properties"/>',
    ),
    "conf/parts/b.xml": beans('<bean id="b" class="shop.Polite"/>'),
  });
  const chain = Array.from(
    { length: 2000 },
    (_, n) => `<bean id="b${n + 1}" parent="b${n}" abstract="true" p:count="${n}"/>`,
  );
  works(
    "follow a chain of 2,000 parents, also where a profile replaces its start",
    beans(`<bean id="it" parent="b2000"/>${chain.join("")}<bean id="b0" class="shop.Holder" p:text="plain"/>
      <beans profile="x"><bean id="b0" class="shop.Holder" p:text="x"/></beans>`),
    async (start) => {
      expect((await start()).getBean("it")).to.include({ text: "plain", count: 1999 });
      expect((await start({ profiles: "x" })).getBean("it")).to.include({ text: "x", count: 1999 });
    },
  );
  works(
    "take the constructor with the most parameters that there are beans for",
    beans(`<bean id="it" class="shop.Greedy" autowire="constructor"/><bean id="holder" class="shop.Holder"/>
      <beans profile="x"><bean class="shop.Polite"/></beans>`),
    async (start) => {
      const given = async (profiles) =>
        (await start({ profiles })).getBean("it").given.map((each) => each.constructor.name);
      expect([await given([]), await given("x")]).to.deep.equal([["Holder"], ["Holder", "Polite"]]);
    },
  );
  works(
    "show their values to a post-processor, and convert the text that it puts in their place",
    beans(`<context:property-placeholder/><bean id="decrypter" class="shop.Decrypter"/><bean id="polite" class="shop.Polite" c:word="Hi"/>
      ${holder(`<property name="names"><list><value>a</value></list></property>`, 'p:text="ENC:a" p:secret="ENC:b" p:count="${n}" p:when="2030-01-31" p:greeter-ref="polite"')}`),
    async (start) => {
      const context = await start({ properties: { n: "ENC:5" } });
      const it = context.getBean("it");
      expect(context.getBean("decrypter").seen).to.deep.equal({
        ...{
          names: ["a"],
          text: "ENC:a",
          secret: "ENC:b",
          count: "ENC:5",
          when: "2030-01-31",
          greeter: { beanName: "polite" },
        },
      });
      expect(it).to.deep.include({ names: ["a", "added"], text: "a", count: 5, when: new Date("2030-01-31") });
      expect([it.getSecret(), it.greeter.greet("you")]).to.deep.equal(["b", "Hi!, you"]);
    },
  );
  for (const [what, content] of Object.entries({
    "text outside a value": holder('<property name="secret">hunter2</property>'),
    "an expression": holder("", 'p:secret="a#{hunter2}"'),
    "an entity": holder("", 'p:secret="a&hunter2;"'),
    "a URL": holder("", 'p:link="//me:hunter2@db"'),
  })) {
    fails(`show no password in ${what}`, beans(content), ({ message }) => expect(message).not.to.contain("hunter2"));
  }
  const gives = (title, content, expected) =>
    works(title, content, async (start) => expect((await start()).getBean("it")).to.deep.include(expected));

  describe("values", () => {
    gives(
      "fill tuples of open length, template-literal types and nullable types",
      beans(
        holder(
          `<property name="command"><list><value>a</value><value>1</value><value>2</value></list></property>
        <property name="note"><null/></property>`,
          `p:range="3" p:width="1.5px"`,
        ),
      ),
      { range: [3], command: ["a", 1, 2], width: "1.5px", note: null },
    );
    fails(
      "must have the form of a template",
      beans(holder("", `p:width="wide"`)),
      problem("type-mismatch", "<number>px"),
    );
    warns(
      "of null for a type without it",
      beans(holder(`<property name="text"><null/></property>`)),
      "xml-unexpected-null",
      "The property 'text' is of type string, but is given null.",
    );
    warns(
      "of a placeholder that nothing replaces",
      beans(holder("", 'p:text="${db.host}"')),
      "xml-idle-placeholder",
      "gets ${db.host} as plain text",
    );
    gives(
      "convert to the declared type",
      beans(
        holder(
          "",
          `p:big="9007199254740993" p:level="High" p:mode="safe" p:when="2030-01-31" p:timeout="1m30s"
        p:either="12" p:pair="a,2" p:names="x, y" p:anything="007" p:words="p,q"`,
        ),
      ),
      {
        big: 9007199254740993n,
        level: 1,
        mode: "safe",
        when: new Date("2030-01-31"),
        timeout: 90_000,
        either: 12,
        pair: ["a", 2],
        names: ["x", "y"],
        anything: "007",
        spread: ["p", "q"],
      },
    );
    gives(
      "fill an options object, a map with number keys, and a record from lines",
      beans(
        holder(`
        <property name="retry"><map><entry key="attempts" value="3"/><entry key="hosts"><list><value>h</value></list></entry></map></property>
        <property name="byNumber"><map><entry key="1" value="one"/></map></property>
        <property name="record"><value>
          a=1
          b=2
        </value></property>
        <property name="anything"><list value-type="java.lang.Integer"><value>1</value><value type="boolean">yes</value></list></property>`),
      ),
      {
        retry: { attempts: 3, hosts: ["h"] },
        byNumber: new Map([[1, "one"]]),
        record: { a: "1", b: "2" },
        anything: [1, true],
      },
    );
    works(
      "fill a Partial, an index signature, a list that a Converter makes and any overload of a setter",
      beans(`<bean class="shop.MoneyConverter"/><bean id="polite" class="shop.Polite"/>
        ${holder(
          `<property name="someRetry"><props><prop key="pause">1s</prop></props></property>
          <property name="headers"><props><prop key="size">2</prop><prop key="X-Id">a</prop></props></property>`,
          'p:prices="$1, $2" p:cache="off" p:target-ref="polite" p:greeterClass="shop.Polite"',
        )}`),
      async (start) => {
        const context = await start();
        const bean = context.getBean("it");
        expect(bean).to.deep.include({ someRetry: { pause: 1000 }, headers: { size: 2, "X-Id": "a" }, cache: false });
        expect(bean.prices.map(({ cents }) => cents)).to.deep.equal([100, 200]);
        expect(bean.anything).to.equal(context.getBean("polite")).and.be.instanceOf(bean.greeterClass);
      },
    );
    gives(
      "name an enum, or one of its members",
      beans(`<util:set id="levels" value-type="shop.Level"><value>Low</value></util:set>
        ${holder('<property name="level"><util:constant static-field="shop.Level.High"/></property>', 'p:levels-ref="levels"')}`),
      { level: 1, levels: new Set([0]) },
    );
    fails(
      "are not true where only false is declared",
      beans(holder("", 'p:cache="true"')),
      problem("type-mismatch", 'cannot be "true"'),
    );
    fails(
      "must be classes of the right type",
      beans(holder("", 'p:greeterClass="shop.Money"')),
      problem("type-mismatch", "takes a class of type Greeter"),
    );
    fails(
      "of Java's classes get their counterpart",
      beans('<bean class="java.util.ArrayList"/>'),
      problem("unknown-class", "<util:list>"),
    );
    gives("follow a base class's type argument", beans('<bean id="it" class="shop.NumberBox" p:content="5"/>'), {
      content: 5,
    });
    works(
      "become classes, resources and what a Converter makes",
      beans(
        `<bean class="shop.MoneyConverter"/>${holder("", 'p:kind="shop.Polite" p:file="classpath:note.txt" p:price="$2.50"')}`,
      ),
      async (start) => {
        const { kind, file, price } = (await start()).getBean("it");
        expect([kind.name, await file.text(), price.cents]).to.deep.equal(["Polite", "a note", 250]);
      },
    );
    works(
      "go through setters and nested paths",
      beans(
        holder(`<property name="secret" value="s"/><property name="inner.size" value="3"/>
        <property name="inner.tags[1]" value="z"/><property name="inner.map['a.b']" value="4"/>`),
      ),
      async (start) => {
        const bean = (await start()).getBean("it");
        expect(bean.getSecret()).to.equal("s");
        expect(bean.inner).to.deep.equal({ size: 3, tags: ["a", "z"], table: {}, map: new Map([["a.b", 4]]) });
      },
    );
    works(
      "are new objects for each prototype",
      beans(holder("", 'scope="prototype" p:names="a" p:when="2030-01-31"')),
      async (start) => {
        const context = await start();
        expect(context.getBean("it").names).not.to.equal(context.getBean("it").names);
        expect(context.getBean("it").when).not.to.equal(context.getBean("it").when);
      },
    );
    fails(
      "of an options object must be its keys",
      beans(holder('<property name="retry"><props><prop key="atempts">1</prop></props></property>')),
      problem("unknown-property", "Did you mean 'attempts'?"),
    );
    fails(
      "of an options object must include the required ones",
      beans(holder('<property name="retry"><map/></property>')),
      problem("type-mismatch", "Retry also needs 'attempts'"),
    );
    fails(
      "that fit no literal are shown at their column",
      beans('<bean class="shop.Holder" p:mode="quick"/>'),
      problem("type-mismatch", 'Expected one of "fast", "safe"', { line: 2, column: 35 }),
    );
    fails(
      "that name a bean suggest ref",
      beans('<bean id="a" class="shop.Holder"/><bean class="shop.Holder" p:other="a"/>'),
      problem("type-mismatch", 'write ref="a"'),
    );
    fails(
      "must be beans of the right type",
      beans('<bean id="a" class="shop.Holder"/><bean class="shop.Holder" p:greeter-ref="a"/>'),
      problem("type-mismatch", "is of type Greeter, but the bean 'a' is of type Holder"),
    );
    fails(
      "must be functions where the type is one",
      beans('<bean id="a" class="shop.Polite"/><bean class="shop.Holder" p:callback-ref="a"/>'),
      problem("type-mismatch", "is of type () => void"),
    );
    fails("cannot be expressions", beans(holder("", 'p:count="#{1 + 2}"')), problem("expression", "#{1 + 2}"));
    gives("can hold an escaped #{", beans(holder("", 'p:text="\\#{x}"')), { text: "#{x}" });
  });

  describe("names and text that JavaScript treats specially", () => {
    const text = "\"); throw 1; /* */ `${1}` \\u0041 ' </script>\u2028";
    works(
      "C11 stay names and text",
      beans(`<bean id="__proto__" name="constructor" class="shop.Holder"><meta key="__proto__" value="m"/>
        <property name="text"><value><![CDATA[${text}]]></value></property>
        <property name="record"><props><prop key="__proto__">x</prop><prop key="$code">call</prop></props></property>
        <property name="inner.table[__proto__]" value="y"/></bean>
        <bean id="a&quot;*/&#10;b" class="shop.Holder" p:other-ref="constructor"/>`),
      async (start) => {
        const context = await start();
        const bean = context.getBean('a"*/\nb').other;
        expect(bean).to.equal(context.getBean("__proto__"));
        expect(bean.text).to.equal(text);
        expect(Object.entries(bean.record)).to.deep.equal([
          ["__proto__", "x"],
          ["$code", "call"],
        ]);
        expect(Object.entries(bean.inner.table)).to.deep.equal([["__proto__", "y"]]);
      },
    );
    for (const path of [
      "__proto__.text",
      "constructor.prototype.text",
      "anything.__proto__.x",
      "names[__proto__]",
      "inner.toString",
    ]) {
      fails(
        `the path ${path} reaches no prototype`,
        beans(holder(`<property name="${path}" value="x"/>`)),
        problem("unknown-property", ""),
      );
    }
  });

  describe("constructors and factories", () => {
    works(
      "pick an overload, and fill rest and default parameters",
      beans(`<bean id="polite" class="shop.Polite"/>
        <bean id="one" class="shop.Overloaded"><constructor-arg ref="polite"/></bean>
        <bean id="two" class="shop.Overloaded"><constructor-arg type="int" value="80"/><constructor-arg type="java.lang.String" value="h"/>
          <constructor-arg value="on"/><constructor-arg value="off"/></bean>
        <bean id="implied" class="shop.Overloaded"/>`),
      async (start) => {
        const context = await start();
        expect(context.getBean("one").given[0].greet("you")).to.equal("Hello, you");
        expect(context.getBean("two").given).to.deep.equal(["h", 80, true, false]);
        expect(context.getBean("implied").given).to.deep.equal([context.getBean("polite")]);
      },
    );
    works(
      "await async factories and callbacks",
      beans(
        '<bean id="it" class="shop.Connection" factory-method="open" c:host="db" init-method="warm" destroy-method="(inferred)"/>',
      ),
      async (start) => {
        const context = await start();
        const bean = context.getBean("it");
        await context.close();
        expect(bean).to.deep.include({ host: "db", log: ["warm", "close"] });
      },
    );
    works(
      "give a FactoryBean's product, or with & itself",
      beans(`<bean id="made" class="shop.GreeterFactory" p:word="Hi"/>${holder("", 'p:greeter-ref="made" p:anything-ref="&amp;made"')}
        <bean id="nested" class="shop.Holder"><property name="greeter"><bean class="shop.GreeterFactory" p:word="Yo"/></property></bean>`),
      async (start) => {
        const context = await start();
        expect(context.getBean("it").greeter.greet("you")).to.equal("Hi, you");
        expect(context.getBean("it").anything.word).to.equal("Hi");
        expect(context.getBean("nested").greeter.greet("you")).to.equal("Yo, you");
      },
    );
    works(
      "make classes from packages, and globals",
      beans(
        '<bean id="bus" class="node:events#EventEmitter" p:maxListeners="3"/><bean id="url" class="URL" c:_0="https://example.org/" p:port="8443"/>',
      ),
      async (start) => {
        const context = await start();
        expect(context.getBean("bus")).to.be.instanceOf(EventEmitter);
        expect(context.getBean("bus").getMaxListeners()).to.equal(3);
        expect(context.getBean("url").href).to.equal("https://example.org:8443/");
      },
    );
    fails(
      "must be public",
      beans('<bean class="shop.Connection" c:host="db"/>'),
      problem("unknown-method", "no public constructor"),
    );
    fails(
      "must be given what they need",
      beans('<bean class="shop.Money"/>'),
      problem("wrong-arguments", "'cents' of new shop.Money(cents: number)"),
    );
    fails(
      "take no more than they have",
      beans('<bean class="shop.Money" c:_0="1" c:_1="2"/>'),
      problem("wrong-arguments", "no parameter at index 1"),
    );
    fails(
      "cannot make each other",
      beans('<bean id="a" factory-bean="a" factory-method="make"/>'),
      problem("invalid", "itself made by this bean"),
    );
  });

  describe("a custom scope", () => {
    works(
      "keeps a bean and its inner beans, behind a stand-in",
      beans(`<bean id="job" class="shop.Holder" scope="job"><aop:scoped-proxy/>
          <property name="other"><bean class="shop.Holder" p:count="1"/></property></bean>${holder("", 'p:other-ref="job"')}`),
      async (start) => {
        const held = new Map();
        const get = (name, create) => (held.has(name) ? held : held.set(name, create())).get(name);
        const context = await start({ scopes: { job: { get, remove() {}, registerDestructionCallback() {} } } });
        const { other: job } = context.getBean("it");
        job.other.count++;
        expect(job.other.count).to.equal(2);
        held.clear();
        expect(job.other.count).to.equal(1);
      },
    );
  });

  describe("annotations on the class", () => {
    works(
      "fill the parameters that the file leaves out",
      beans(`<bean class="shop.Polite"/><bean class="shop.Polite" c:word="Dear"><qualifier value="formal"/></bean>
        <bean id="it" class="shop.Server"><constructor-arg value="here"/></bean>`),
      async (start) => {
        const { host, port, greeter } = (await start({ properties: { port: 81 } })).getBean("it");
        expect([host, port, greeter.greet("you")]).to.deep.equal(["here", 81, "Dear, you"]);
      },
    );
    works(
      "are honoured, and yield to the file",
      beans(`<context:annotation-config/><bean id="polite" class="shop.Polite"/>
        <bean id="it" class="shop.Annotated" init-method="last"/><bean id="blue" class="shop.Annotated" p:colour="blue"/>`),
      async (start) => {
        const context = await start();
        const log = ["postConstruct", "afterPropertiesSet", "init-method"];
        expect(context.getBean("it")).to.deep.include({ greeter: context.getBean("polite"), colour: "red", log });
        expect(context.getBean("blue").colour).to.equal("blue");
      },
    );
  });

  describe("lookup-method and replaced-method", () => {
    works(
      "supply abstract methods and replace others",
      beans(`<bean id="polite" class="shop.Polite" scope="prototype"/><bean id="times" class="shop.Multiplier"/>${holder("")}
        <bean id="desk" class="shop.Desk"><lookup-method name="nextGreeter" bean="polite"/><lookup-method name="spare"/>
          <replaced-method name="add" replacer="times"><arg-type>int</arg-type></replaced-method></bean>`),
      async (start) => {
        const context = await start();
        const desk = context.getBean("desk");
        expect(desk.nextGreeter()).not.to.equal(desk.nextGreeter());
        expect(desk.nextGreeter("Hey").greet("you")).to.equal("Hey, you");
        expect(desk.spare()).to.equal(context.getBean("it"));
        expect(await desk.add(3, 4)).to.equal(12);
        expect(context.getBean("times").seen).to.deep.equal({ name: "add", parameterNames: ["a", "b"] });
        expect(Object.keys(desk)).to.deep.equal([]);
      },
    );
    fails(
      "must supply every abstract method",
      beans('<bean class="shop.Desk"/>'),
      problem("unknown-class", "supply 'nextGreeter'"),
    );
  });

  describe("overloaded factories", () => {
    const parsed = (id, argument) => `<bean id="${id}" class="shop.Parser" factory-method="parse">${argument}</bean>`;
    works(
      "give the type of the overload that their arguments and stated types pick",
      beans(`${parsed("word", '<constructor-arg value="Hi"/>')}${parsed("money", '<constructor-arg value="3"/>')}
        ${parsed("byArgument", '<constructor-arg index="0" type="java.lang.String" value="4"/>')}
        ${parsed("byValue", '<constructor-arg><value type="string">5</value></constructor-arg>')}
        ${holder("", 'p:greeter-ref="word" p:price-ref="money"')}`),
      async (start) => {
        const context = await start();
        const { greeter, price } = context.getBean("it");
        const greeters = [greeter, context.getBean("byArgument"), context.getBean("byValue")];
        expect([price.cents, ...greeters.map((each) => each.greet("A"))]).to.deep.equal([3, "Hi, A", "4, A", "5, A"]);
      },
    );
    fails(
      "do not pass for another overload's type",
      beans(parsed("word", '<constructor-arg value="Hi"/>') + holder("", 'p:price-ref="word"')),
      problem("type-mismatch", "'word' is of type Polite"),
    );
  });

  describe("beans that no file defines", () => {
    works(
      "are there for a reference and for autowiring",
      beans(`<bean id="polite" class="shop.Polite"/><bean id="named" class="shop.Signpost" p:messages-ref="messageSource"/>
        <bean id="typed" class="shop.Signpost" autowire="byType"/><bean class="shop.Holder" scope="request"/>`),
      async (start) => {
        const context = await start();
        const [named, typed] = [context.getBean("named"), context.getBean("typed")];
        expect([named, typed].map(({ messages }) => messages.getMessage("hello"))).to.deep.equal(["Hi", "Hi"]);
        expect(typed.greeters.getObject()).to.equal(context.getBean("polite"));
      },
    );
  });

  describe("the util: namespace", () => {
    works(
      "gives its collections to @Qualifier and @Resource",
      beans(`<bean id="early" class="shop.Polite"/><bean id="late" class="shop.Polite"/><bean id="it" class="shop.Reception"/>
        <util:list id="words"><value>a</value></util:list><util:list id="shift"><ref bean="late"/></util:list>`),
      async (start) => {
        const context = await start();
        const { words, qualified, shift, note } = context.getBean("it");
        expect([words, await note.text()]).to.deep.equal([["a"], "a note"]);
        expect(qualified)
          .to.equal(shift)
          .and.have.ordered.members([context.getBean("late")]);
      },
    );
    works(
      "shares collections, and converts them where a type needs that",
      beans(`<util:list id="digits"><value>1</value><value>2</value></util:list>
        <util:list id="holders"><bean class="shop.Holder" p:count="7"/></util:list>
        <util:properties id="db" location="conf/db-eu.properties"><prop key="db.host">local</prop><prop key="x">y</prop></util:properties>
        <util:map id="map"><entry key="k" value="v"/></util:map><util:set id="set"><value>1</value></util:set>
        <util:constant id="limit" static-field="shop.Holder.LIMIT"/>
        <bean id="source" class="shop.Holder" p:secret="s"/><util:property-path path="source.inner.tags[1]"/>
        ${holder(
          '<property name="text"><util:property-path path="source.secret"/></property>',
          'p:names-ref="digits" p:numbers-ref="digits" p:others-ref="holders" p:record-ref="db" p:count-ref="limit"',
        )}`),
      async (start) => {
        const context = await start();
        const bean = context.getBean("it");
        expect(bean.names).to.equal(context.getBean("digits")).and.deep.equal(["1", "2"]);
        expect(bean.others).to.equal(context.getBean("holders"));
        expect(bean).to.deep.include({
          numbers: [1, 2],
          record: { "db.host": "europe", x: "y" },
          count: 42,
          text: "s",
        });
        const others = ["map", "set", "source.inner.tags[1]"].map((name) => context.getBean(name));
        expect(others).to.deep.equal([new Map([["k", "v"]]), new Set(["1"]), "b"]);
      },
    );
  });

  describe("placeholders", () => {
    works(
      "come from files, below the environment, and reach @Value",
      beans(`<context:property-placeholder null-value="NONE" ignore-resource-not-found="true"
          location="conf/db.properties, conf/db-\${region}.properties, classpath:absent.properties"/>
        <bean id="polite" class="shop.Polite"/><bean id="annotated" class="shop.Annotated"/>
        ${holder("", 'p:text="${db.host}" p:count="${db.port}" p:greeter-ref="${greeter.name}" p:when="${empty}"')}`),
      async (start) => {
        expect((await start()).getBean("it")).to.include({ text: "primary", count: 5432, when: null });
        expect((await start({ env: { REGION: "eu", DB_PORT: "1" } })).getBean("it")).to.include({
          text: "europe",
          count: 1,
        });
        const wrong = await failureOf(start({ properties: { "db.port": "hunter2" } }));
        expect(wrong.message)
          .to.match(/\.xml:5:\d+: The value of \$\{db\.port\} is not a number/)
          .and.not.include("hunter2");
        expect((await failureOf(start({ properties: { "greeter.name": "annotated" } }))).message).to.include(
          "of type Greeter",
        );
      },
    );
    works(
      "can override the environment, and be left unresolved",
      beans(`<util:properties id="own"><prop key="colour">green</prop></util:properties>
        <context:property-placeholder properties-ref="own" local-override="true" ignore-unresolvable="true"/>
        <bean class="shop.Polite"/><bean id="annotated" class="shop.Annotated"/>${holder("", 'p:text="${colour} ${other}"')}`),
      async (start) => {
        const context = await start({ env: { COLOUR: "grey" } });
        expect([context.getBean("it").text, context.getBean("annotated").colour]).to.deep.equal([
          "green ${other}",
          "green",
        ]);
      },
    );
    gives(
      "can be declared with Spring's configurer bean",
      beans(`<bean class="org.springframework.beans.factory.config.PropertyPlaceholderConfigurer">
        <property name="locations"><list><value>classpath:conf/db.properties</value></list></property></bean>${holder("", 'p:count="${db.port}"')}`),
      { count: 5432 },
    );
  });

  describe("imports and profiles", () => {
    works(
      "take patterns, and start from the importing file",
      beans(`<import resource="conf/parts/*.xml"/>${holder("", 'p:text="${db.host}"')}`),
      async (start) => {
        const context = await start();
        expect(context.getBeanDefinitionNames().slice(-3)).to.deep.equal(["a", "b", "it"]);
        expect(context.getBean("it").text).to.equal("primary");
      },
    );
    works(
      "decide parents, aliases and generated names",
      beans(`<bean id="it" parent="base" p:greeter-ref="chosen"/>
        <beans profile="dev"><bean id="base" abstract="true" class="shop.Holder" p:count="1"/><bean class="shop.Polite" c:word="Dev"/></beans>
        <beans profile="prod &amp; !dev"><bean id="base" abstract="true" class="shop.Holder" p:count="2"/></beans>
        <beans><bean class="shop.Polite" c:word="Any"/><alias name="shop.Polite#0" alias="chosen"/></beans>`),
      async (start) => {
        const seen = async (profiles) => {
          const { count, greeter } = (await start({ profiles })).getBean("it");
          return [count, greeter.greet("x")];
        };
        expect([await seen(["dev", "prod"]), await seen(["prod"])]).to.deep.equal([
          [1, "Dev, x"],
          [2, "Any, x"],
        ]);
        expect((await failureOf(start())).message).to.match(/\.xml:2:\d+: There is no parent named 'base'/);
      },
    );
    fails(
      "refuse a malformed expression",
      beans('<beans profile="a &amp; b | c"/>'),
      problem("invalid", "Malformed profile expression"),
    );
    fails("refuse a cycle of parents", beans('<bean id="a" parent="a"/>'), problem("invalid", "a → a"));
    fails(
      "never fetch a URL",
      beans('<import resource="https://example.invalid/beans.xml"/>'),
      problem("missing-file", "never fetched"),
    );
    works(
      "default-autowire, default-autowire-candidates and default-merge apply",
      beans(
        `<bean id="mainGreeter" class="shop.Polite"/><bean id="spare" class="shop.Polite"/>
        <bean id="base" abstract="true" class="shop.Holder"><property name="names"><list><value>a</value></list></property></bean>
        <bean id="it" parent="base"><property name="names"><list><value>b</value></list></property></bean>`,
        'default-autowire="byType" default-autowire-candidates="*Greeter" default-merge="true"',
      ),
      async (start) => {
        const context = await start();
        expect(context.getBean("it")).to.deep.include({ names: ["a", "b"], other: undefined });
        expect(context.getBean("it").greeter).to.equal(context.getBean("mainGreeter"));
      },
    );
  });

  describe("a namespace handler", () => {
    works(
      "defines beans, reads children and decorates",
      beans(
        '<hi:holder id="it"><hi:greeter word="hey"/></hi:holder><bean id="plain" class="shop.Holder" hi:text="loud"><hi:secret>s</hi:secret></bean>',
      ),
      async (start) => {
        const context = await start();
        expect(context.getBean("it").greeter.greet("you")).to.equal("HEY, you");
        expect(context.getBean("it").other).to.deep.include({ numbers: [1, 2], retry: { attempts: 3 } });
        expect([context.getBean("plain").text, context.getBean("plain").getSecret()]).to.deep.equal(["LOUD", "S"]);
      },
    );
    fails(
      "has its errors placed",
      beans("<hi:farewell/>"),
      problem("handler-failed", "There is no farewell.", { line: 2, column: 2 }),
    );
    fails(
      "is needed for any other namespace",
      beans('<jee:jndi-lookup xmlns:jee="urn:jee"/>'),
      problem("invalid", "<jee:jndi-lookup>, of the namespace urn:jee"),
    );
  });

  describe("as they are saved", () => {
    const utf16 = Buffer.from(`\uFEFF${encoded("UTF-16", "é中😀")}`, "utf16le");
    gives("in UTF-8 with a mark and CRLF", `\uFEFF${encoded("UTF-8", "é中").replaceAll("\n", "\r\n")}`, {
      text: "é中",
    });
    gives("in UTF-16LE", utf16, { text: "é中😀" });
    gives("in UTF-16BE", Buffer.from(utf16).swap16(), { text: "é中😀" });
    gives("in ISO-8859-1", Buffer.from(encoded("ISO-8859-1", "café"), "latin1"), { text: "café" });
    gives("in GBK", Buffer.from(encoded("GBK", "\xD6\xD0\xCE\xC4"), "latin1"), { text: "中文" });
    gives("with blank lines first", `\n\n${encoded("UTF-8", "x")}`, { text: "x" });
    gives(
      "with any prefixes",
      `<b:beans xmlns:b="http://www.springframework.org/schema/beans" xmlns:set="http://www.springframework.org/schema/p">
        <b:bean id='it' class='shop.Holder' set:count='1'><b:description>Any <i>text</i> #{here}.</b:description></b:bean></b:beans>`,
      { count: 1 },
    );
    works(
      "with a DOCTYPE and the attributes of its time",
      `<!DOCTYPE beans PUBLIC "-//SPRING//DTD BEAN//EN" "http://dtd.example.invalid/spring-beans.dtd">
      <beans><bean id="a" class="shop.Holder"/><bean id="it" class="shop.Holder" singleton="false"><property name="other"><ref local="a"/></property></bean></beans>`,
      async (start) => expect((await start()).isPrototype("it")).to.equal(true),
    );
    fails(
      "not in the declared encoding",
      Buffer.from(encoded("UTF-8", "café"), "latin1"),
      problem("malformed", "not valid UTF-8", { line: 3 }),
    );
    fails(
      "with a custom entity",
      `<!DOCTYPE beans [<!ENTITY a "text">]>\n${beans(holder("", 'p:text="&a;"'))}`,
      problem("malformed", "never expanded", { line: 3 }),
    );
    fails(
      "with an external entity",
      `<!DOCTYPE beans [<!ENTITY a SYSTEM "note.txt">]>\n${beans(holder('<property name="text"><value>&a;</value></property>'))}`,
      problem("malformed", "never expanded"),
    );
    fails(
      "with a fault after astral characters",
      beans('<!-- 😀😀 --><bean id="a" id="b"/>'),
      problem("malformed", "Duplicate attribute", { line: 2 }),
    );
    fails(
      "with a prefix that is not declared",
      '<beans><bean p:a="b"/></beans>',
      problem("malformed", 'Add xmlns:p="http://www.springframework.org/schema/p"'),
    );
    const nested = (depth) =>
      `${"<beans>".repeat(depth)}${holder('<property name="count" value="1"/>')}${"</beans>".repeat(depth)}`;
    gives("200 levels deep", nested(198), { count: 1 });
    fails("201 levels deep", nested(199), problem("too-large", "200 levels"));
    fails("deep enough to exhaust the stack", nested(50_000), problem("too-large", "200 levels"));
    fails("over 16 MB", Buffer.alloc(16 * 1024 * 1024 + 1, " "), problem("too-large", "16 MB"));
  });

  describe("in the .properties format", () => {
    works(
      "define beans",
      `base.(class)=shop.Holder\nbase.(abstract)=true\nbase.count=1\nit.(parent)=base\nit.(scope)=prototype
      it.greeter(ref)=my.polite\nit.other=*plain\nit.text=**star\nplain.(class)=shop.Holder\nplain.(lazy-init)=true
      my.polite.(class)=shop.Polite\nmy.polite.$0=Hi`,
      async (start) => {
        const context = await start();
        expect(context.getBean("it")).to.include({ count: 1, text: "*star", other: context.getBean("plain") });
        expect([context.getBean("it").greeter.greet("you"), context.isPrototype("it")]).to.deep.equal([
          "Hi, you",
          true,
        ]);
      },
      "properties",
    );
    fails(
      "are checked line by line",
      "it.(class)=shop.Holder\r\nit.count=many",
      problem("type-mismatch", "Expected a number", { line: 2 }),
      "properties",
    );
    fails(
      "are not empty, whatever the case of the extension",
      "",
      problem("invalid", "defines no beans"),
      "PROPERTIES",
    );
    fails(
      "know their special keys",
      "it.(clas)=shop.Holder",
      problem("invalid", "Did you mean '(class)'?"),
      "properties",
    );
  });
});
